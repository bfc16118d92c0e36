// A scene as plain data: no files, no OpenGL.
#pragma once

#include <cstdint>
#include <limits>
#include <numbers>
#include <optional>
#include <string>
#include <vector>

#include "rayster/image/image.hpp"
#include "rayster/scene/material.hpp"
#include "rayster/scene/mesh.hpp"
#include "rayster/scene/scene_camera.hpp"

namespace rayster {

struct Instance {
  std::uint32_t mesh = 0;
  glm::dmat4 world_from_object{1};        ///< affine and invertible
  std::optional<std::uint32_t> material;  ///< replaces all of the mesh's own
  std::uint32_t id = 1;                   ///< what the id output shows; instances may share one
};

enum class LightType { directional, point, spot };

/// As KHR_lights_punctual.
struct Light {
  LightType type = LightType::point;
  glm::dvec3 position{0};
  glm::vec3 direction{0, 0, -1};  ///< unit; the way that the light travels
  glm::vec3 color{1};
  float intensity = 1;  ///< lux if directional, else candela
  float range = std::numeric_limits<float>::infinity();
  float inner_cone_angle = 0;  ///< radians from the axis
  float outer_cone_angle = std::numbers::pi_v<float> / 4;
};

/// Radiance from infinitely far away: `color`, times `map` if there is one.
struct Environment {
  glm::vec3 color{0};
  /// Equirectangular, with +Y along the top row and +X in the middle, as Blender lays it out.
  Image<glm::vec3> map;
  double rotation = 0;  ///< radians about +Y
  /// What the camera sees behind the scene, if not `map`: one column, from +Y down to -Y.
  Image<glm::vec3> backdrop;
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
