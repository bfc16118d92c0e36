#pragma once

#include "rayster/gl/shader_source.hpp"
#include "rayster/render/gpu_scene/atlas.hpp"

namespace rayster {

/// Whether light enters it and is bent, rather than crossing a thin wall.
inline bool is_solid(const Material& material) {
  return material.thickness > 0 && material.transmission > 0;
}

/// The materials, their textures, and the table that the material model reads.
class GpuMaterials {
 public:
  explicit GpuMaterials(const SceneData& scene);

  /// Whether any surface lets a ray through or reflects sharply enough to be worth one.
  bool sends_rays_on() const;
  /// Whether one hit may send on more than one.
  bool forks_rays() const;
  /// `feature` is one of common/pass.glsl, such as HAS_UNLIT.
  bool has(const std::string& feature) const { return features_.at(feature) != 0; }
  void define(gl::Defines& defines) const;
  void bind() const;

 private:
  gl::Defines features_;
  gl::BufferTexture materials_, textures_;
  Atlas atlas_;
  gl::Texture albedo_table_;
};

}  // namespace rayster
