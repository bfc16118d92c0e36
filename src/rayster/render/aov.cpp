#include "rayster/render/aov.hpp"

#include <algorithm>
#include <atomic>
#include <bit>
#include <cmath>
#include <functional>

#include "rayster/base/parallel.hpp"
#include "rayster/render/bands.hpp"
#include "rayster/render/primary_rays.hpp"
#include "rayster/render/raster/rasterizer.hpp"

namespace rayster {
namespace {

// Calls `dispatch` with the pass of each band, and waits for none of them.
void for_each_band(GpuScene& gpu_scene, const TileTask& task,
                   const std::function<void(const gpu::Pass&)>& dispatch) {
  gpu::Pass pass = gpu_scene.prepare(task);
  const int rows = rows_holding(gpu_scene.kept<PrimaryRays>().pixels_at_once(), task.tile.size.x);
  for (int row = 0; row < task.tile.size.y; row += rows) {
    pass.rows = {row, std::min(row + rows, task.tile.size.y)};
    gpu_scene.set_pass(pass);
    dispatch(pass);
    glFlush();  // a watchdog times all that is sent together
  }
}

void trace_tile(GpuScene& gpu_scene, const TileTask& task, const gl::Texture& hits,
                gl::Defines defines) {
  defines["AOV_PASS"] = 1;
  for_each_band(gpu_scene, task, [&](const gpu::Pass& pass) {
    gpu_scene.kept<PrimaryRays>().trace(gpu_scene, task, pass, hits, defines);
  });
}

// A tile's texture and its copy in the host's memory. Fresh memory costs a frame more than filling
// it does, so they are kept for the next tile.
template <typename Texel, GLenum format, GLenum channels, GLenum type>
class Target {
 public:
  const gl::Texture& sized(glm::ivec2 size) {
    if (texture_.size() != size) texture_ = gl::Texture(format, size);
    return texture_;
  }
  const gl::Texture& texture() const { return texture_; }

  void read(GpuScene& gpu_scene) {
    texels_.resize(static_cast<std::size_t>(texture_.size().x) * texture_.size().y);
    gpu_scene.check();
    texture_.read(channels, type, std::as_writable_bytes(std::span(texels_)));
    gpu_scene.finish_checks();
  }
  // From the top left.
  const Texel& at(int x, int y) const {
    return texels_[static_cast<std::size_t>(texture_.size().y - 1 - y) * texture_.size().x + x];
  }

 private:
  gl::Texture texture_;
  std::vector<Texel> texels_;
};

using HitTarget = Target<glm::uvec4, GL_RGBA32UI, GL_RGBA_INTEGER, GL_UNSIGNED_INT>;
using ValueTarget = Target<glm::vec4, GL_RGBA32F, GL_RGBA, GL_FLOAT>;
using DepthTarget = Target<float, GL_R32F, GL_RED, GL_FLOAT>;

// The first row of the tile, in an image of the whole picture.
int top_of(const TileTask& task) {
  return task.settings.size.y - task.tile.corner.y - task.tile.size.y;
}

// Depth alone is a quarter of the bytes to store and to read back.
void add_traced_depth(GpuScene& gpu_scene, const TileTask& task, Image<float>& whole) {
  auto& depth = gpu_scene.kept<DepthTarget>();
  trace_tile(gpu_scene, task, depth.sized(task.tile.size), {{"DEPTH_ONLY", 1}});
  depth.read(gpu_scene);
  if (whole.empty()) whole = Image<float>(task.settings.size);
  for (int y = 0; y < task.tile.size.y; ++y) {
    std::copy_n(&depth.at(0, y), task.tile.size.x, &whole.at(task.tile.corner.x, top_of(task) + y));
  }
}

// One tile's hits, and the AOVs that follow from them. Pixels count from the tile's top left.
class AovTile {
 public:
  AovTile(GpuScene& gpu_scene, const TileTask& task)
      : gpu_scene_(gpu_scene), task_(task), found_(gpu_scene.kept<HitTarget>()) {
    const gl::Texture& hits = found_.sized(task.tile.size);
    if (is_rasterized(task.settings.view)) {
      gpu_scene.set_pass(gpu_scene.prepare(task));
      rasterizer_.emplace(gpu_scene, task, hits, true).draw();
      screen_z_ = rasterizer_->read_depth_buffer();
    } else {
      trace_tile(gpu_scene, task, hits, {});
    }
    found_.read(gpu_scene);
  }

  void add(Output output, RenderedFrame& frame) const {
    const SceneData& scene = gpu_scene_.scene();
    switch (output) {
      case Output::depth:
        return fill(frame.depth, 0.0F, [&](int x, int y) { return depth_at(x, y); });
      case Output::distance:
        return add_distance(frame.distance);
      case Output::position:
        return add_position(frame);
      case Output::normal:
        return add_shaded("AOV_NORMAL", frame.normal);
      case Output::camera_normal:
        return add_shaded("AOV_CAMERA_NORMAL", frame.camera_normal);
      case Output::albedo:
        return add_shaded("AOV_ALBEDO", frame.albedo);
      case Output::barycentric:
        return add_shaded("AOV_BARYCENTRIC", frame.barycentric);
      case Output::id:
        return fill(frame.id, 0U,
                    [&](int x, int y) { return scene.instances[triangle_at(x, y).instance].id; });
      case Output::triangle:
        return fill(frame.triangle, -1,
                    [&](int x, int y) { return face_index(scene, triangle_at(x, y)); });
      case Output::color:
      case Output::radiance:
        return;
    }
  }

  void add_triangles(Image<TriangleId>& whole) const {
    fill(whole, TriangleId{}, [&](int x, int y) { return triangle_at(x, y); });
  }

 private:
  // Sets the tile's covered pixels in an image of the whole picture, which starts as `background`.
  template <typename Pixel, typename ValueAt>
  void fill(Image<Pixel>& whole, Pixel background, ValueAt value_at) const {
    const glm::ivec2 size = task_.tile.size;
    if (whole.empty()) whole = Image<Pixel>(task_.settings.size, background);
    constexpr int rows_at_once = 32;
    parallel_for((size.y + rows_at_once - 1) / rows_at_once, [&](std::size_t part) {
      const int first = static_cast<int>(part) * rows_at_once;
      for (int y = first; y < std::min(first + rows_at_once, size.y); ++y) {
        Pixel* row = &whole.at(task_.tile.corner.x, top_of(task_) + y);
        for (int x = 0; x < size.x; ++x) {
          if (found_.at(x, y).x != gpu::NOTHING) row[x] = static_cast<Pixel>(value_at(x, y));
        }
      }
    });
  }

  TriangleId triangle_at(int x, int y) const {
    return gpu_scene_.instances().identify(found_.at(x, y).x, found_.at(x, y).y);
  }

  double depth_at(int x, int y) const {
    if (!rasterizer_) return std::bit_cast<float>(found_.at(x, y).w);
    const glm::dvec2 center =
        glm::dvec2(task_.tile.corner + glm::ivec2(x, task_.tile.size.y - 1 - y)) + 0.5;
    const double depth = linear_depth(task_.camera, {center, screen_z_.at(x, y)});
    if (std::isfinite(depth)) return depth;
    // It has rounded to an infinite far plane: take the step before that.
    return linear_depth(task_.camera, {center, std::clamp(screen_z_.at(x, y), 1e-30, 1 - 0x1p-24)});
  }

  // `aov` is one of aov.comp's. The result lasts until the next call.
  const ValueTarget& shaded(const char* aov) const {
    auto& values = gpu_scene_.kept<ValueTarget>();
    values.sized(task_.tile.size).bind_image(gpu::IMAGE_OUTPUT, GL_WRITE_ONLY);
    found_.texture().bind(gpu::UNIT_HITS);
    if (rasterizer_) rasterizer_->bind_depth_buffer();
    const gl::Program& program = gpu_scene_.program(
        {"output/aov.comp"}, task_.settings, {{aov, 1}, {"RASTERIZED", rasterizer_.has_value()}});
    for_each_band(gpu_scene_, task_,
                  [&](const gpu::Pass& pass) { program.dispatch(band_groups(pass)); });
    values.read(gpu_scene_);
    return values;
  }

  template <typename Pixel>
  void add_shaded(const char* aov, Image<Pixel>& whole) const {
    const ValueTarget& values = shaded(aov);
    fill(whole, Pixel(0), [&](int x, int y) { return values.at(x, y); });
  }

  void add_distance(Image<float>& whole) const {
    if (!rasterizer_) {
      return fill(whole, 0.0F,
                  [&](int x, int y) { return std::bit_cast<float>(found_.at(x, y).z); });
    }
    const ValueTarget& ray = shaded("AOV_RAY_DEPTH");
    fill(whole, 0.0F,
         [&](int x, int y) { return (depth_at(x, y) - ray.at(x, y).x) / ray.at(x, y).y; });
  }

  void add_position(RenderedFrame& frame) const {
    const ValueTarget& from_eye = shaded("AOV_POSITION");
    std::atomic<std::size_t> coarse = 0;
    fill(frame.position, glm::vec3(0), [&](int x, int y) {
      const glm::dvec3 exact = task_.camera.pose.eye + glm::dvec3(from_eye.at(x, y));
      if (glm::length(rounding_error(exact)) > from_eye.at(x, y).w) ++coarse;
      return exact;
    });
    frame.coarse_positions += coarse;
  }

  GpuScene& gpu_scene_;
  const TileTask& task_;
  HitTarget& found_;
  std::optional<Rasterizer> rasterizer_;
  Image<double> screen_z_;
};

}  // namespace

void add_aov_tile(GpuScene& gpu_scene, const TileTask& task, const FrameRequest& request,
                  RenderedFrame& frame) {
  const auto needs_hits = [](Output output) {
    return output != Output::depth && output != Output::color && output != Output::radiance;
  };
  if (!is_rasterized(task.settings.view) && !request.triangles &&
      std::ranges::none_of(request.outputs, needs_hits)) {
    return add_traced_depth(gpu_scene, task, frame.depth);
  }
  const AovTile tile(gpu_scene, task);
  for (const Output output : request.outputs) tile.add(output, frame);
  if (request.triangles) tile.add_triangles(frame.triangles);
  // Only the rasterizer's tiles are this large, and too large to hold on to.
  if (task.tile.size.x * task.tile.size.y > 1 << 21) {
    gpu_scene.kept<HitTarget>() = {};
    gpu_scene.kept<ValueTarget>() = {};
  }
}

}  // namespace rayster
