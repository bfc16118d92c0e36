#include "rayster/render/gpu_scene/gpu_scene.hpp"

#include <bit>
#include <cmath>
#include <utility>

#include "rayster/base/error.hpp"
#include "rayster/gl/driver.hpp"
#include "rayster/render/gpu_scene/gpu_lens.hpp"

namespace rayster {

TileTask::TileTask(const SceneCamera& scene_camera, const RenderSettings& render_settings,
                   const Tile& part)
    : source(scene_camera), settings{render_settings}, tile(part) {
  try {
    camera = make_camera(source, settings.size, settings.depth_mode);
  } catch (const CameraError& error) {
    throw input_error("camera: {}", error.what());
  }
  if (const auto reason = why_not(settings.unprojection, camera.projection)) {
    throw input_error("`unproject`: {}", *reason);
  }
  if (!source.distortion) return;
  if (is_rasterized(settings.view)) {
    throw input_error(
        "the camera has lens distortion, which rays can follow and a rasterizer cannot; "
        "`ignore_distortion` makes it a pinhole");
  }
  std::tie(settings.distortion_model, distortion) = lens_for_gpu(source);
}

GpuScene::GpuScene(const SceneData& scene) : pass_(sizeof(gpu::Pass)), status_(sizeof(glm::uint)) {
  update(scene);
}

void GpuScene::update(const SceneData& scene) {
  clear_status();  // of a job that was cancelled
  const SceneData::Revisions& now = scene.revisions;
  const bool elsewhere = std::exchange(scene_, &scene) != &scene;
  const bool moved = meshes_.update(scene) || elsewhere || now.instances != revisions_.instances;
  const bool relit = elsewhere || now.lighting != revisions_.lighting;
  if (moved) twins_.update(scene, meshes_);
  if (moved) instances_ = std::make_unique<GpuInstances>(scene, meshes_);
  if (relit) lighting_.reset();
  if (now.members != revisions_.members || now.materials != revisions_.materials) {
    std::vector<bool> used = used_materials(scene);
    if (used != used_materials_ || now.materials != revisions_.materials) {
      materials_.reset();  // first, so that there are never two atlases
      materials_ = std::make_unique<GpuMaterials>(scene);
    }
    used_materials_ = std::move(used);
  }
  if (moved || relit) {
    origin_.reset();
    derived_.clear();
  }
  revisions_ = now;
  gl::check_errors("uploading the scene");
}

void GpuScene::load_lighting() {
  if (lighting_) return;
  lighting_ = std::make_unique<GpuLighting>(*scene_);
  if (origin_) lighting_->place(*origin_);
}

void GpuScene::bind(const glm::dvec3& origin) {
  if (origin_ != origin) {
    instances_->place(origin);
    if (lighting_) lighting_->place(origin);
    origin_ = origin;
  }
  meshes_.bind();
  instances_->bind();
  materials_->bind();
  if (lighting_) lighting_->bind();
  pass_.bind_uniform(gpu::UNIFORM_PASS);
  status_.bind_storage(gpu::STORAGE_STATUS);
}

gpu::Pass GpuScene::prepare(const TileTask& task, glm::dvec2 offset) {
  bind(task.camera.pose.eye);

  // Tiles and samples leave the projection alone, so that every method of unprojection that applies
  // to the picture applies to them. Rays move the viewport; the rasterizer, which cannot move it by
  // fractions of a pixel everywhere, crops clip space.
  const glm::dvec2 corner = glm::dvec2(task.tile.corner) + offset;
  Camera moved = task.camera;
  moved.viewport.offset -= corner;
  const Projection tile_from_clip = crop({}, task.camera.viewport, corner, task.tile.size);

  const Environment& environment = scene_->environment;
  const auto samples = static_cast<float>(samples_of(task.settings));
  return {.camera = to_uniforms(moved),
          .tile_from_clip = tile_from_clip.clip_from_view,
          .distortion = task.distortion,
          .tile_size = task.tile.size,
          .tile_corner = task.tile.corner,
          .rows = {0, task.tile.size.y},
          .lights = {0, scene_->lights.size()},
          .environment_color = environment.color,
          .footprint = std::max(1 / std::sqrt(samples), 0.25F),
          .environment_turn = {std::cos(environment.rotation), std::sin(environment.rotation)},
          .seed = task.settings.seed,
          .bounces = static_cast<glm::uint>(bounces_of(task.settings)),
          .transparent = task.settings.transparent,
          .two = 2,
          .aperture = static_cast<float>(task.source.aperture),
          .focus_distance = static_cast<float>(task.source.focus_distance),
          .up = static_cast<int>(task.settings.up),
          .sample_bits = static_cast<glm::uint>(
              std::bit_width(static_cast<unsigned>(samples_of(task.settings) - 1)))};
}

void GpuScene::set_pass(const gpu::Pass& pass) {
  pass_.set(pass);
}

const gl::Program& GpuScene::program(const std::vector<std::string>& stages,
                                     const TaskSettings& settings, gl::Defines defines) {
  meshes_.define(defines);
  instances_->define(defines);
  materials_->define(defines);
  defines.insert({{"UNPROJECT", static_cast<int>(settings.unprojection)},
                  {"DISTORTION", settings.distortion_model},
                  {"CULL", settings.cull},
                  {"HAS_TWINS", twins_.found_any()},
                  {"SHADOWS", 0},
                  {"HAS_LIGHTS", !scene_->lights.empty()},
                  {"HAS_ENVIRONMENT_MAP", !scene_->environment.map.empty()},
                  {"HAS_BACKDROP", !scene_->environment.backdrop.empty()}});
  return gl::context_cache().program(stages, defines);
}

void GpuScene::check() {
  require_clean(statuses_.request(status_));
}

void GpuScene::finish_checks() {
  require_clean(statuses_.finish());
}

void GpuScene::clear_status() {
  statuses_.forget();
  status_.set(glm::uint{0});
}

void GpuScene::require_clean(std::optional<std::uint32_t> status) {
  gl::check_errors("rendering");
  if (status.value_or(0) == 0) return;
  clear_status();
  throw system_error(
      "a shader's loops were cut short, so the picture would be wrong: some ray passes through "
      "tens of thousands of overlapping triangles' boxes; try `view=raster`");
}

glm::ivec2 band_groups(const gpu::Pass& pass) {
  const glm::ivec2 size(pass.tile_size.x, pass.rows.y - pass.rows.x);
  return (size + gpu::GROUP_SIDE - 1) / gpu::GROUP_SIDE;
}

}  // namespace rayster
