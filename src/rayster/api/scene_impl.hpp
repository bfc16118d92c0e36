// What is behind a Scene: objects that can be edited, and the SceneData that they come to.
//
//   object --> geometry --> parts --> meshes --> materials --> images
//
// `add_instance` shares a geometry, and the objects of a file may share meshes. Meshes, materials
// and images keep their slots in the SceneData for life, so an edit leaves the others' uploads
// valid.
#pragma once

#include <map>
#include <mutex>
#include <set>

#include <rayster/renderer.hpp>
#include <rayster/scene.hpp>

#include "rayster/base/files.hpp"
#include "rayster/scene/scene_data.hpp"

namespace rayster {

class Scene::Impl {
 public:
  /// Each of its ids becomes an object.
  explicit Impl(SceneData data);

  struct Part {
    std::uint32_t mesh = 0;
    std::optional<std::uint32_t> material;
    glm::dmat4 object_from_mesh{1};
  };
  struct Geometry {
    std::vector<Part> parts;
    std::size_t users = 0;
  };
  struct Object {
    ObjectId geometry = 0;  ///< the id of the object that first had it
    glm::dmat4 world_from_object{1};
    bool visible = true;
  };

  /// With every edit so far. Several threads may ask at once.
  const SceneData& data() const;
  /// Of the visible objects, as `bounds(data())` but without a look at every triangle.
  Box bounds() const;

  /// Each throws InputError if there is no such object.
  const Object& object(ObjectId id) const;
  const std::vector<Part>& parts(ObjectId id) const;
  const std::string& name(ObjectId id) const;

  /// Whether Mesh::file_order counts the faces of these parts, rather than the parts' own order.
  bool in_file_order(const std::vector<Part>& parts) const;

  /// All of a model as one object.
  ObjectId add(SceneData model, const glm::dmat4& world_from_object, std::string name);
  /// `model` is what `path` holds.
  ObjectId add_file(SceneData model, const Path& path, const ObjectOptions& options);
  ObjectId add_instance(ObjectId original, const glm::dmat4& world_from_object, std::string name);
  void remove(ObjectId id);
  void move(ObjectId id, const glm::dmat4& world_from_object);
  void show(ObjectId id, bool visible);
  void set_vertices(ObjectId id, const Points& vertices);
  void set_lights(std::vector<Light> lights);
  void set_environment(Environment environment);
  /// Those of `load_deferring_images` that these outputs need. It counts as an edit.
  void decode_images(const std::set<Output>& outputs, const Warn& warn);

  SceneData take_data() && {
    data();
    return std::move(data_);
  }

 private:
  friend class Scene;

  struct MeshUse {
    std::size_t users = 0;
    Box box;
  };
  // A copy of the scene gets a mutex of its own.
  struct OwnMutex : std::mutex {
    OwnMutex() = default;
    OwnMutex(const OwnMutex& /*other*/) {}
  };

  Impl() = default;
  template <typename Archive>
  void transfer(Archive& archive);

  Box box_of(const std::vector<Part>& parts) const;
  void require_room(std::size_t more_triangles, std::size_t more_instances) const;
  ObjectId add_object(ObjectId geometry, const glm::dmat4& world_from_object, std::string name);
  void release_mesh(std::uint32_t mesh);
  void number_faces() const;
  void list_instances() const;
  void free_unused_materials() const;
  void choose_default_environment() const;

  std::map<ObjectId, Object> objects_;
  std::map<ObjectId, Geometry> geometries_;
  std::vector<MeshUse> mesh_uses_;
  std::size_t triangles_ = 0, instances_ = 0;  // held against the limits
  // A model that glows somewhere is seldom meant to light itself. A material that is written out
  // is.
  bool emission_ends_studio_ = true;

  // `data()` brings these up to date.
  mutable SceneData data_;
  mutable FreeSlots free_;
  mutable Box bounds_;
  mutable bool instances_stale_ = false, materials_stale_ = false, environment_stale_ = false;
  mutable OwnMutex mutex_;
};

/// For the library's own clients, which read files themselves to learn which were read.
Scene scene_from_data(SceneData data);

/// For a client that calls `decode_images` before each render. A Renderer cannot do that itself,
/// since other threads may be reading the scene.
SceneData load_deferring_images(const Path& path, const LoadOptions& options);

}  // namespace rayster
