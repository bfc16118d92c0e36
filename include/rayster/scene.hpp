// A scene that is loaded or built from arrays, and edited through the ids of its objects.
//
//   rayster::Scene scene("table.glb");
//   const rayster::ObjectId cup = scene.add_mesh({.vertices = vertices, .faces = faces});
//   const rayster::ObjectId twin = scene.add_instance(cup, {.world_from_object = matrix});
//   scene.set_visible(cup, false);
//
// A Scene copies what it is given and owns it. It holds nothing of OpenGL, so it can be made before
// a fork, copied, and shown by any number of renderers. Any thread may use it; a call that changes
// it must not overlap another call that is given it.
//
// Arguments are checked as a file is. A bad one throws InputError and changes nothing.
#ifndef RAYSTER_SCENE_HPP
#define RAYSTER_SCENE_HPP

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include <rayster/light.hpp>
#include <rayster/material.hpp>
#include <rayster/scene_camera.hpp>
#include <rayster/settings.hpp>

namespace rayster {

/// What Output::id shows, from 1 up. An object keeps its id, and no other ever gets it.
using ObjectId = std::uint32_t;

/// Points in floats or doubles. Doubles keep their digits when a mesh lies far from its origin.
using Points = std::variant<std::span<const glm::vec3>, std::span<const glm::dvec3>>;

/// A view of a mesh's arrays. Each of `normals`, `colors` and `uvs` is empty or has one item for
/// each vertex.
struct MeshArrays {
  Points vertices;
  std::span<const glm::uvec3> faces;   ///< counter-clockwise from the front
  std::span<const glm::vec3> normals;  ///< without them, each triangle is flat
  std::span<const glm::vec4> colors;   ///< linear; they multiply base colour and alpha
  std::span<const glm::vec2> uvs;      ///< (0, 0) is an image's top left corner
  /// By default grey plastic, or white plastic under colours.
  std::optional<Material> material;
  std::span<const Image<Rgba8>> images;  ///< those that the material's textures name
};

struct ObjectOptions {
  glm::dmat4 world_from_object{1};  ///< affine and invertible
  std::optional<std::string> name;  ///< by default that of the file or of the original
};

struct LoadOptions {
  std::optional<double> time;          ///< seconds into the animations; the rest pose without it
  std::optional<std::string> variant;  ///< the name of one of a glTF's material variants
  Warn warn;
};

class Scene {
 public:
  /// Empty. The studio lights it until it has a light, an emissive material or an environment.
  Scene();
  /// A JSON scene or a model, with its lights and cameras, and the ids that `rayster info` lists.
  explicit Scene(const std::filesystem::path& path, const LoadOptions& options = {});
  /// A copy has the same ids. A scene that was moved from can only be assigned to or destroyed.
  Scene(const Scene& other);
  Scene(Scene&& other) noexcept;
  Scene& operator=(Scene other) noexcept;
  ~Scene();

  /// A renderer builds only this mesh's BLAS for it.
  ObjectId add_mesh(const MeshArrays& mesh, const ObjectOptions& options = {});
  /// A whole file as one object. Its lights and cameras stay out.
  ObjectId add_file(const std::filesystem::path& path, const ObjectOptions& options = {},
                    const LoadOptions& load = {});
  /// Another object with the same geometry, which is stored once.
  ObjectId add_instance(ObjectId original, const ObjectOptions& options = {});
  void remove(ObjectId object);

  /// In rising order.
  std::vector<ObjectId> objects() const;
  bool contains(ObjectId object) const;

  std::string name(ObjectId object) const;
  void set_name(ObjectId object, std::string name);

  /// Moving or hiding an object rebuilds only the TLAS. A hidden one casts no shadow.
  glm::dmat4 world_from_object(ObjectId object) const;
  void set_world_from_object(ObjectId object, const glm::dmat4& matrix);
  bool visible(ObjectId object) const;
  void set_visible(ObjectId object, bool visible);

  /// In object space. Output::triangle and Hit::triangle count in `faces`.
  std::vector<glm::dvec3> vertices(ObjectId object) const;
  std::vector<glm::uvec3> faces(ObjectId object) const;
  /// As many as before. The object's instances follow, and smooth normals are made anew.
  void set_vertices(ObjectId object, const Points& vertices);

  const std::vector<Light>& lights() const;
  void set_lights(std::vector<Light> lights);
  void set_environment(Environment environment);
  /// Back to the studio, or to none if anything else gives light.
  void reset_environment();

  /// Those of the file.
  const std::vector<SceneCamera>& cameras() const;
  /// What `rayster render` takes when it is given none: the file's first, or else one that frames
  /// all that is visible. `size` is as RenderSettings::size. A `framing` with an angle or `fit`
  /// frames the scene even if it has cameras.
  SceneCamera default_camera(glm::ivec2 size = glm::ivec2(0), const Framing& framing = {}) const;

  /// For handing the scene to another process that runs this very version. It is no file format.
  std::string to_bytes() const;
  static Scene from_bytes(std::string_view bytes);

  class Impl;  ///< the library's own
  explicit Scene(std::unique_ptr<Impl> impl);
  Impl& impl() { return *impl_; }
  const Impl& impl() const { return *impl_; }

 private:
  std::unique_ptr<Impl> impl_;
};

}  // namespace rayster

#endif  // RAYSTER_SCENE_HPP
