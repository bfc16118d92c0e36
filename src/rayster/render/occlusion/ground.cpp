#include "rayster/render/occlusion/ground.hpp"

#include <algorithm>
#include <bit>

#include "rayster/render/occlusion/sky_directions.hpp"
#include "rayster/scene/exact_bounds.hpp"

namespace rayster {

namespace {

// The filter leaves no noise from this many.
constexpr int most_ground_samples = 32;

// It takes every vertex to find, so it is kept from frame to frame.
class GroundLevel {
 public:
  explicit GroundLevel(const GpuScene& gpu_scene) : box_(exact_bounds(gpu_scene.scene())) {}

  // It lies a little low, so that a flat underside is clear of it.
  float relative_to(const glm::dvec3& eye, int up) const {
    if (box_.empty()) return 0;
    const double scale = glm::length(box_.extent()) + glm::distance(box_.center(), eye);
    return static_cast<float>(box_.low[up] - eye[up] - 1e-5 * scale);
  }

 private:
  Box box_;
};

}  // namespace

Ground::Ground(GpuScene& gpu_scene, const TileTask& task)
    : gpu_scene_(gpu_scene), task_(task), bands_(task.tile.size, 1 << 14, 1 << 21) {}

bool Ground::step() {
  const int wanted = std::min(samples_of(task_.settings), most_ground_samples);
  gpu_scene_.kept<SkyDirections>().bind();
  gpu::Pass pass = gpu_scene_.prepare(task_);
  pass.ground = gpu_scene_.kept<GroundLevel>().relative_to(task_.camera.pose.eye, pass.up);
  pass.sample_index = samples_;
  pass.sample_bits = std::bit_width(static_cast<unsigned>(wanted - 1));
  pass.rows = bands_.begin();
  gpu_scene_.set_pass(pass);
  gpu_scene_.program({"occlusion/ground.comp"}, task_.settings, {{"MIP_LEVELS", 0}})
      .dispatch(band_groups(pass));
  gpu_scene_.check();
  if (!bands_.end() || ++samples_ < wanted) return false;

  pass.rows = {0, task_.tile.size.y};
  pass.samples_done = samples_;
  ShadowFilter filter(gpu_scene_, task_);
  filter.filter(pass);
  gpu_scene_.program({"occlusion/join_ground.comp"}, task_.settings).dispatch(band_groups(pass));
  return true;
}

}  // namespace rayster
