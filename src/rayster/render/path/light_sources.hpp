#pragma once

#include "path/layout.h"
#include "rayster/render/gpu_scene/gpu_scene.hpp"

namespace rayster {

/// What the path tracer knows of a scene beyond the other views: where its light comes from, and
/// which features its shaders can do without. Get it with GpuScene::kept.
class LightSources {
 public:
  explicit LightSources(const GpuScene& gpu_scene);

  bool has_openings() const { return features_.at("HAS_OPENINGS") != 0; }
  /// Those of path/features.glsl.
  gl::Defines defines(const RenderSettings& settings) const;
  /// Call it after GpuScene::prepare.
  void bind(const RenderSettings& settings);

 private:
  gpu::Sources sources_{};
  gl::Buffer block_{sizeof(gpu::Sources)};
  gl::Defines features_;
  gl::BufferTexture tables_, cdf_;
};

}  // namespace rayster
