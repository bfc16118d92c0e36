#pragma once

#include "rayster/render/gpu_scene/gpu_scene.hpp"

namespace rayster {

/// The table of light/sky_sampling.glsl: the inverse of the environment's distribution, so that one
/// fetch turns evenly spread numbers into directions that follow its light. Get it with
/// GpuScene::kept.
class SkyDirections {
 public:
  explicit SkyDirections(const GpuScene& gpu_scene);

  void bind() const { table_.bind(gpu::UNIT_SKY_DIRECTIONS); }

 private:
  gl::Texture table_;
};

}  // namespace rayster
