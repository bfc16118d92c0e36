// A scene as plain data: no files, no OpenGL.
#pragma once

#include <cstdint>
#include <limits>
#include <map>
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
  /// Where its triangles start among the faces of its id; none if Mesh::file_order tells.
  std::optional<std::uint32_t> first_face = 0;
};

/// An image file that no output has needed yet. See io/deferred_images.hpp.
struct DeferredImage {
  std::string name, bytes;
  bool linear = false;    ///< it holds no colours
  bool bump_map = false;  ///< it may hold heights, and is to become normals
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
  /// Their `world_from_object`. One that is not listed has that of its first instance.
  std::vector<glm::dmat4> object_placements;
  bool environment_is_given = false;  ///< rather than the default for these lights
  /// By index into `images`, where one texel stands in for each.
  std::map<std::uint32_t, DeferredImage> deferred_images;

  /// Each is renewed when that changes after an upload.
  struct Revisions {
    Revision instances;  ///< anything about them
    Revision members;    ///< which instances there are
    Revision materials;  ///< and images
    Revision lighting;   ///< lights and environment
  } revisions;
};

/// One triangle of one instance.
struct TriangleId {
  static constexpr std::uint32_t none = 0xffffffff;

  std::uint32_t instance = none;  ///< index into SceneData::instances
  std::uint32_t triangle = none;  ///< index into that instance's Mesh::triangles

  explicit operator bool() const { return instance != none; }
  bool operator==(const TriangleId&) const = default;
};

/// The triangle's index among the faces of its object.
inline std::int32_t face_index(const SceneData& scene, TriangleId id) {
  const Instance& instance = scene.instances[id.instance];
  return static_cast<std::int32_t>(instance.first_face
                                       ? *instance.first_face + id.triangle
                                       : scene.meshes[instance.mesh].file_order[id.triangle]);
}

/// Whether it has a light or an emissive material.
bool emits_light(const SceneData& scene);

/// Slots of a scene's lists that nothing uses any more.
struct FreeSlots {
  std::vector<std::uint32_t> meshes, materials, images;
};

/// Moves a model's meshes, materials and images into `scene`, and returns its instances as they are
/// there. Its lights and cameras stay out.
std::vector<Instance> adopt(SceneData model, SceneData& scene, FreeSlots& free);

/// Puts `item` into a free slot, or else at the end, and returns its index.
template <typename Item>
std::uint32_t put_in_slot(Item item, std::vector<Item>& items, std::vector<std::uint32_t>& free) {
  if (free.empty()) {
    items.push_back(std::move(item));
    return static_cast<std::uint32_t>(items.size() - 1);
  }
  const std::uint32_t slot = free.back();
  free.pop_back();
  items[slot] = std::move(item);
  return slot;
}

/// In world space.
Box bounds(const SceneData& scene);

/// For each material, whether any triangle of any instance wears it.
std::vector<bool> used_materials(const SceneData& scene);

}  // namespace rayster
