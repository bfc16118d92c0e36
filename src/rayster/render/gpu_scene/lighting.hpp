#pragma once

#include "rayster/gl/objects.hpp"
#include "rayster/gl/shader_source.hpp"
#include "rayster/scene/scene_data.hpp"

namespace rayster {

/// The punctual lights and the environment's maps.
class GpuLighting {
 public:
  /// `scene` must outlive it.
  explicit GpuLighting(const SceneData& scene);

  /// Uploads the lights, relative to `eye`.
  void place(const glm::dvec3& eye);
  void bind() const;

 private:
  const SceneData& scene_;
  gl::BufferTexture lights_;
  gl::Texture map_, blurred_maps_, backdrop_;
};

}  // namespace rayster
