#pragma once

#include <array>

#include "path/layout.h"
#include "rayster/render/gpu_scene/gpu_scene.hpp"

namespace rayster {

/// Gathers guides beside a film's sums, and filters the noise out of those.
class Denoiser {
 public:
  /// `tile` and all of the picture around it that the filter looks at.
  static Tile with_margin(const Tile& tile, glm::ivec2 picture_size);

  /// The task's tile is `wanted` with its margin. `gpu_scene` and `task` must outlive it.
  Denoiser(GpuScene& gpu_scene, const TileTask& task, const Tile& wanted);

  /// For the path tracer to add to.
  void bind_guides() const;
  /// Call it after each Integrator::add_sample, with all still bound.
  void note_sample(glm::ivec2 rows);

  /// The mean of `sums` in the wanted tile, without its noise. Each pixel has `samples`, and those
  /// in the first `rows_ahead` rows one more. The work is done again only if `samples` has grown.
  const gl::Texture& filter(const gl::Texture& sums, int samples, int rows_ahead);

 private:
  void run(const std::string& file, glm::ivec2 rows, int step = 0);

  GpuScene& gpu_scene_;
  const TileTask& task_;
  Tile wanted_;
  gl::Texture guide_sums_, moments_;
  gl::Texture albedo_, shape_, result_;
  std::array<gl::Texture, 2> light_;
  gl::Buffer stage_;
  gpu::DenoiseStage counts_{};
};

}  // namespace rayster
