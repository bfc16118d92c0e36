#pragma once

#include <array>

#include "path/layout.h"
#include "rayster/render/gpu_scene/gpu_scene.hpp"

namespace rayster {

/// Filters the noise out of a film's sums, by the guides that the path tracer leaves in its layers.
/// Both must be bound.
class Denoiser {
 public:
  static constexpr int widest_step = 16;
  /// In pixels. The taps of each step lie two steps away, those for the variance two pixels, and
  /// those for the fireflies and the slope one.
  static constexpr int reach = 2 * (2 * widest_step - 1) + 2 + 1;

  /// The arguments must outlive it.
  Denoiser(GpuScene& gpu_scene, const TileTask& task);

  /// Call it after each Integrator::add_sample.
  void note_sample(glm::ivec2 rows);

  /// Leaves bound what denoise/join.comp reads. `pass` says how many samples the sums hold.
  void filter(gpu::Pass pass);

 private:
  void run(const std::string& file, const gpu::Pass& pass, gl::Defines defines = {});

  GpuScene& gpu_scene_;
  const TileTask& task_;
  gl::Texture moments_, albedo_, shape_;
  std::array<gl::Texture, 2> light_;
};

}  // namespace rayster
