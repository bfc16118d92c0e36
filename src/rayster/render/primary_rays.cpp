#include "rayster/render/primary_rays.hpp"

#include <array>
#include <cstdlib>
#include <string_view>

#include "rayster/base/error.hpp"
#include "rayster/gl/driver.hpp"

namespace rayster {

namespace {

std::optional<Traversal> traversal_from_environment() {
  const char* value = std::getenv("RAYSTER_TRAVERSAL");
  const std::string_view name = value == nullptr ? "" : value;
  if (name.empty()) return std::nullopt;
  if (name == "rays") return Traversal::rays;
  if (name == "beams") return Traversal::beams;
  throw input_error("RAYSTER_TRAVERSAL is '{}', and must be rays or beams", name);
}

// The eye is the one point whose clip x, y and w are all zero.
bool rays_meet_in_eye(const Projection& projection) {
  const glm::dvec4 eye = projection.clip_from_view[3];
  return eye.x == 0 && eye.y == 0 && eye.w == 0;
}

// The band's first and last pixel that can show anything within `bounds`.
std::array<glm::ivec2, 2> window_onto(const FloatBox& bounds, const gpu::Pass& pass) {
  const glm::dvec2 first(0, pass.rows.x), last(pass.tile_size.x - 1, pass.rows.y - 1);
  if (bounds.empty()) return {last + 1.0, last};
  const glm::dmat4 clip_from_world =
      glm::dmat4(pass.camera.clip_from_view) * glm::dmat4(pass.camera.view_from_world);
  Box on_screen;
  int behind = 0;
  for (int corner = 0; corner < 8; ++corner) {
    const glm::dvec3 point =
        glm::mix(bounds.low, bounds.high, glm::bvec3(corner & 1, corner & 2, corner & 4));
    const glm::dvec4 clip = clip_from_world * glm::dvec4(point, 1);
    behind += clip.w <= 0 ? 1 : 0;
    on_screen.grow(glm::dvec3(pass.camera.screen_center) +
                   glm::dvec3(pass.camera.screen_scale) * glm::dvec3(clip) / clip.w);
  }
  if (behind == 8) return {last + 1.0, last};
  if (behind > 0) return {first, last};
  // A pixel to spare for rounding. On their grid, beams seldom straddle a centred camera's axis.
  const glm::dvec2 side(gpu::BEAM_SIDE);
  const glm::dvec2 low = glm::floor((glm::dvec2(on_screen.low) - 1.0) / side) * side;
  return {glm::clamp(low, first, last + 1.0),
          glm::clamp(glm::dvec2(on_screen.high) + 1.0, first - 1.0, last)};
}

void fill_with_misses(const gl::Texture& hits, glm::ivec2 rows, bool depth_only) {
  const glm::uvec4 miss(gpu::NOTHING, gpu::NOTHING, 0, 0);
  glClearTexSubImage(hits.name(), 0, 0, rows.x, 0, hits.size().x, rows.y - rows.x, 1,
                     depth_only ? GL_RED : GL_RGBA_INTEGER, depth_only ? GL_FLOAT : GL_UNSIGNED_INT,
                     depth_only ? nullptr : &miss);
}

}  // namespace

PrimaryRays::PrimaryRays()
    : software_(gl::driver_info().software), forced_(traversal_from_environment()) {}

Traversal PrimaryRays::traversal_for(const TileTask& task, bool aovs) const {
  if (forced_) return *forced_;
  // The beams' shader is one more to compile, which a small job would not earn back. AOVs are
  // mostly wanted for many frames.
  const double pixels = static_cast<double>(task.settings.size.x) * task.settings.size.y;
  const bool large = aovs ? pixels >= 0x1p16 : pixels * samples_of(task.settings) >= 0x1p21;
  return software_ && large ? Traversal::beams : Traversal::rays;
}

void PrimaryRays::trace(GpuScene& gpu_scene, const TileTask& task, const gpu::Pass& pass,
                        const gl::Texture& hits, gl::Defines defines) {
  const bool aovs = defines.contains("AOV_PASS");
  defines.insert({{"QUEUED", 0}, {"FROM_EYE", rays_meet_in_eye(task.camera.projection)}});
  const auto program = [&](const char* file, gl::Defines more) -> const gl::Program& {
    more.insert(defines.begin(), defines.end());
    return gpu_scene.program({file}, task.settings, std::move(more));
  };
  hits.bind_image(gpu::IMAGE_OUTPUT, GL_WRITE_ONLY);
  unsettled_.reserve(pass);
  unsettled_.start_filling();
  unsettled_.bind_as_input();
  if (traversal_for(task, aovs) == Traversal::rays) {
    return program("whitted/trace.comp", {}).dispatch(band_groups(pass));
  }

  fill_with_misses(hits, pass.rows, defines.contains("DEPTH_ONLY"));
  // A lens bends the bounds' outline, and shading may want the camera's ray kept even for a miss.
  const bool all = task.settings.distortion_model != gpu::DISTORTION_NONE ||
                   (!aovs && gpu_scene.materials().sends_rays_on());
  const auto [first, last] =
      all ? std::array{glm::ivec2(0, pass.rows.x), glm::ivec2(pass.tile_size.x, pass.rows.y) - 1}
          : window_onto(gpu_scene.instances().bounds(), pass);
  if (last.x < first.x || last.y < first.y) return;

  // llvmpipe runs all the code of an idle lane, so its groups are no wider than its registers.
  const int invocations = software_ ? 8 : gpu::GROUP_SIZE;
  const gl::Program& beams = program("whitted/trace_beams.comp", {{"INVOCATIONS", invocations}});
  glProgramUniform4i(beams.name(), 0, first.x, first.y, last.x, last.y);
  beams.dispatch((last - first) / (gpu::BEAM_SIDE * glm::ivec2(invocations / 2, 2)) + 1);
  unsettled_.feed(program("whitted/trace.comp", {{"AFTER_BEAMS", 1}}));
}

}  // namespace rayster
