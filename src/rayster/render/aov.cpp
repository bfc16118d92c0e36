#include "rayster/render/aov.hpp"

#include <algorithm>
#include <atomic>
#include <bit>
#include <cmath>

#include "rayster/base/parallel.hpp"
#include "rayster/render/raster/rasterizer.hpp"

namespace rayster {
namespace {

void dispatch_over_tile(GpuScene& gpu_scene, const TileTask& task, const gl::Program& program) {
  gpu::Pass pass = gpu_scene.prepare(task);
  Bands bands(task.tile.size, 1 << 14, 1 << 18);
  do {
    pass.rows = bands.begin();
    gpu_scene.set_pass(pass);
    program.dispatch(band_groups(pass));
    gpu_scene.finish();
  } while (!bands.end());
}

// One tile's hits, and the AOVs that follow from them. Pixels count from the tile's top left.
class AovTile {
 public:
  AovTile(GpuScene& gpu_scene, const TileTask& task)
      : gpu_scene_(gpu_scene), task_(task), hits_(GL_RGBA32UI, task.tile.size) {
    if (is_rasterized(task.settings.view)) {
      gpu_scene.set_pass(gpu_scene.prepare(task));
      rasterizer_.emplace(gpu_scene, task, hits_, true).draw();
      screen_z_ = rasterizer_->read_depth_buffer();
    } else {
      trace_hits(gpu_scene, task, hits_);
    }
    found_ = read_back<glm::uvec4>(hits_, GL_RGBA_INTEGER, GL_UNSIGNED_INT);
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
    const int top = whole.size.y - task_.tile.corner.y - size.y;
    constexpr int rows_at_once = 32;
    parallel_for((size.y + rows_at_once - 1) / rows_at_once, [&](std::size_t part) {
      const int first = static_cast<int>(part) * rows_at_once;
      for (int y = first; y < std::min(first + rows_at_once, size.y); ++y) {
        Pixel* row = &whole.at(task_.tile.corner.x, top + y);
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

  // `aov` is one of aov.comp's.
  Image<glm::vec4> shaded(const char* aov) const {
    const gl::Texture target(GL_RGBA32F, task_.tile.size);
    target.bind_image(gpu::IMAGE_OUTPUT, GL_WRITE_ONLY);
    hits_.bind(gpu::UNIT_HITS);
    if (rasterizer_) rasterizer_->bind_depth_buffer();
    dispatch_over_tile(gpu_scene_, task_,
                       gpu_scene_.program({"output/aov.comp"}, task_.settings,
                                          {{aov, 1}, {"RASTERIZED", rasterizer_.has_value()}}));
    return read_back<glm::vec4>(target, GL_RGBA, GL_FLOAT);
  }

  template <typename Pixel>
  void add_shaded(const char* aov, Image<Pixel>& whole) const {
    const Image<glm::vec4> values = shaded(aov);
    fill(whole, Pixel(0), [&](int x, int y) { return values.at(x, y); });
  }

  void add_distance(Image<float>& whole) const {
    if (!rasterizer_) {
      return fill(whole, 0.0F, [&](int x, int y) { return std::bit_cast<float>(found_.at(x, y).z); });
    }
    const Image<glm::vec4> ray = shaded("AOV_RAY_DEPTH");
    fill(whole, 0.0F,
         [&](int x, int y) { return (depth_at(x, y) - ray.at(x, y).x) / ray.at(x, y).y; });
  }

  void add_position(RenderedFrame& frame) const {
    const Image<glm::vec4> from_eye = shaded("AOV_POSITION");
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
  gl::Texture hits_;
  std::optional<Rasterizer> rasterizer_;
  Image<glm::uvec4> found_;
  Image<double> screen_z_;
};

}  // namespace

void add_aov_tile(GpuScene& gpu_scene, const TileTask& task, const FrameRequest& request,
                  RenderedFrame& frame) {
  const AovTile tile(gpu_scene, task);
  for (const Output output : request.outputs) tile.add(output, frame);
  if (request.triangles) tile.add_triangles(frame.triangles);
}

void trace_hits(GpuScene& gpu_scene, const TileTask& task, const gl::Texture& hits) {
  // The shader declares these and never reads them. OpenGL wants a buffer behind them all the same.
  const gl::Buffer unread(0);
  unread.bind_storage(gpu::STORAGE_QUEUE_IN);
  unread.bind_storage(gpu::STORAGE_QUEUE_OUT);
  hits.bind_image(gpu::IMAGE_OUTPUT, GL_WRITE_ONLY);
  dispatch_over_tile(
      gpu_scene, task,
      gpu_scene.program({"whitted/trace.comp"}, task.settings, {{"QUEUED", 0}, {"AOV_PASS", 1}}));
}

}  // namespace rayster
