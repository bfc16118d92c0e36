#pragma once

#include <array>

#include "rayster/render/gpu_scene/gpu_scene.hpp"

namespace rayster {

/// Takes the noise out of soft shadows; shaders/occlusion/sums.glsl is the place to start reading.
class ShadowFilter {
 public:
  static constexpr int widest_step = 16;
  /// In pixels: one tap of each step, and one more for the slope.
  static constexpr int reach = 2 * widest_step;

  /// The arguments must outlive it.
  ShadowFilter(GpuScene& gpu_scene, const TileTask& task);

  /// Filters the sums in the bound layers, and binds the result as IMAGE_SHADOWS. `pass` says how
  /// many samples they hold.
  void filter(gpu::Pass pass);

 private:
  GpuScene& gpu_scene_;
  const TileTask& task_;
  std::array<gl::Texture, 2> taps_;
};

}  // namespace rayster
