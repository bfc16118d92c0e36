#pragma once

#include "path/layout.h"
#include "rayster/render/gpu_scene/gpu_scene.hpp"

namespace rayster {

/// What the path tracer knows of a scene beyond the other views: where its light comes from, and
/// which features its shaders can do without. Get it with GpuScene::kept.
class LightSources {
 public:
  explicit LightSources(const GpuScene& gpu_scene);

  /// As HAS_CROSSINGS.
  bool shadows_cross() const { return shadows_cross_; }
  /// Those of path/features.glsl.
  gl::Defines defines(const RenderSettings& settings) const;
  /// Call it after GpuScene::prepare.
  void bind(const RenderSettings& settings);

 private:
  gpu::Sources sources_{};
  gl::Buffer block_{sizeof(gpu::Sources)};
  gl::Defines features_;
  gl::BufferTexture tables_, cdf_;
  gl::Texture glass_table_;
  bool shadows_cross_ = false;
};

}  // namespace rayster
