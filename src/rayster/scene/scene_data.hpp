// A scene as plain data: no files, no OpenGL.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include <rayster/light.hpp>
#include <rayster/material.hpp>

#include "rayster/image/image.hpp"
#include "rayster/scene/mesh.hpp"
#include "rayster/scene/scene_camera.hpp"

namespace rayster {

struct Instance {
  std::uint32_t mesh = 0;
  glm::dmat4 world_from_object{1};        ///< affine and invertible
  std::optional<std::uint32_t> material;  ///< replaces all of the mesh's own
  std::uint32_t id = 1;                   ///< what the id output shows; instances may share one
};

struct SceneData {
  std::vector<Mesh> meshes;
  std::vector<Instance> instances;
  std::vector<Material> materials;
  std::vector<Image<Rgba8>> images;  ///< as stored in their files; see TextureSlot
  std::vector<Light> lights;
  Environment environment;
  std::vector<SceneCamera> cameras;
  std::optional<glm::ivec2> image_size;
  std::vector<std::string> object_names;  ///< of id 1, id 2, and so on
};

/// One triangle of one instance.
struct TriangleId {
  static constexpr std::uint32_t none = 0xffffffff;

  std::uint32_t instance = none;  ///< index into SceneData::instances
  std::uint32_t triangle = none;  ///< index into that instance's Mesh::triangles

  explicit operator bool() const { return instance != none; }
  bool operator==(const TriangleId&) const = default;
};

/// In world space.
Box bounds(const SceneData& scene);

/// For each material, whether any triangle of any instance wears it.
std::vector<bool> used_materials(const SceneData& scene);

}  // namespace rayster
