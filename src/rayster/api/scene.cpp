#include <rayster/scene.hpp>

#include "rayster/api/mesh_arrays.hpp"
#include "rayster/api/scene_impl.hpp"
#include "rayster/api/validate.hpp"
#include "rayster/io/gzip.hpp"
#include "rayster/io/import.hpp"
#include "rayster/io/scene/environment_choice.hpp"
#include "rayster/render/settings.hpp"
#include "rayster/scene/framing.hpp"

namespace rayster {
namespace {

ImportContext context_for(const LoadOptions& options) {
  if (options.time && !(std::abs(*options.time) <= 1e9)) {
    throw input_error("time: expected seconds from -1e9 to 1e9, not {:g}", *options.time);
  }
  ImportContext context{.time = options.time, .variant = options.variant};
  if (options.warn) context.warn = options.warn;
  return context;
}

SceneData loaded_scene(const Path& path, const LoadOptions& options) {
  ImportContext context = context_for(options);
  return load_scene(path, context);
}

}  // namespace

SceneData load_deferring_images(const Path& path, const LoadOptions& options) {
  ImportContext context = context_for(options);
  context.defer_images = true;
  return load_scene(path, context);
}

Scene::Scene() : impl_(std::make_unique<Impl>(SceneData())) {
  impl_->environment_stale_ = true;
  impl_->emission_ends_studio_ = false;
}

Scene::Scene(const Path& path, const LoadOptions& options)
    : impl_(std::make_unique<Impl>(loaded_scene(path, options))) {}

// Once it is up to date, no other thread that only reads it changes it.
Scene::Scene(const Scene& other)
    : impl_((other.impl_->data(), std::make_unique<Impl>(*other.impl_))) {}

Scene::Scene(Scene&& other) noexcept = default;

Scene& Scene::operator=(Scene other) noexcept {
  impl_ = std::move(other.impl_);
  return *this;
}

Scene::~Scene() = default;

Scene::Scene(std::unique_ptr<Impl> impl) : impl_(std::move(impl)) {}

Scene scene_from_data(SceneData data) {
  return Scene(std::make_unique<Scene::Impl>(std::move(data)));
}

ObjectId Scene::add_mesh(const MeshArrays& mesh, const ObjectOptions& options) {
  const ObjectId id =
      impl_->add(model_from_arrays(mesh), options.world_from_object, options.name.value_or(""));
  if (mesh.material && mesh.material->emission != glm::vec3(0)) impl_->emission_ends_studio_ = true;
  return id;
}

ObjectId Scene::add_file(const Path& path, const ObjectOptions& options, const LoadOptions& load) {
  return impl_->add_file(loaded_scene(path, load), path, options);
}

ObjectId Scene::Impl::add_file(SceneData model, const Path& path, const ObjectOptions& options) {
  if (ending_of(without_gz(path)) ==
      ".json") {  // it may hold several files, each with an order of its own
    for (Mesh& mesh : model.meshes) mesh.file_order.clear();
  }
  return add(std::move(model), options.world_from_object,
             options.name.value_or(path.filename().string()));
}

ObjectId Scene::add_instance(ObjectId original, const ObjectOptions& options) {
  return impl_->add_instance(original, options.world_from_object,
                             options.name.value_or(name(original)));
}

void Scene::remove(ObjectId object) {
  impl_->remove(object);
}

std::vector<ObjectId> Scene::objects() const {
  std::vector<ObjectId> ids;
  ids.reserve(impl_->objects_.size());
  for (const auto& [id, object] : impl_->objects_) ids.push_back(id);
  return ids;
}

bool Scene::contains(ObjectId object) const {
  return impl_->objects_.contains(object);
}

std::string Scene::name(ObjectId object) const {
  return impl_->name(object);
}

void Scene::set_name(ObjectId object, std::string name) {
  impl_->object(object);
  impl_->data_.object_names[object - 1] = std::move(name);
}

glm::dmat4 Scene::world_from_object(ObjectId object) const {
  return impl_->object(object).world_from_object;
}

void Scene::set_world_from_object(ObjectId object, const glm::dmat4& matrix) {
  impl_->move(object, matrix);
}

bool Scene::visible(ObjectId object) const {
  return impl_->object(object).visible;
}

void Scene::set_visible(ObjectId object, bool visible) {
  impl_->show(object, visible);
}

std::vector<glm::dvec3> Scene::vertices(ObjectId object) const {
  std::vector<glm::dvec3> all;
  for (const Impl::Part& part : impl_->parts(object)) {
    for (const glm::vec3& position : impl_->data_.meshes[part.mesh].positions) {
      all.emplace_back(part.object_from_mesh * glm::dvec4(position, 1));
    }
  }
  return all;
}

std::vector<glm::uvec3> Scene::faces(ObjectId object) const {
  const std::vector<Impl::Part>& parts = impl_->parts(object);
  const bool in_file_order = impl_->in_file_order(parts);
  std::size_t count = 0;
  for (const Impl::Part& part : parts) count += impl_->data_.meshes[part.mesh].triangles.size();

  std::vector<glm::uvec3> all(count);
  std::uint32_t first_vertex = 0, next = 0;
  for (const Impl::Part& part : parts) {
    const Mesh& mesh = impl_->data_.meshes[part.mesh];
    for (std::size_t i = 0; i < mesh.triangles.size(); ++i, ++next) {
      all.at(in_file_order ? mesh.file_order[i] : next) = first_vertex + mesh.triangles[i];
    }
    first_vertex += static_cast<std::uint32_t>(mesh.positions.size());
  }
  return all;
}

void Scene::set_vertices(ObjectId object, const Points& vertices) {
  impl_->set_vertices(object, vertices);
}

const std::vector<Light>& Scene::lights() const {
  return impl_->data_.lights;
}

void Scene::set_lights(std::vector<Light> lights) {
  impl_->set_lights(std::move(lights));
}

void Scene::set_environment(Environment environment) {
  impl_->set_environment(std::move(environment));
}

void Scene::reset_environment() {
  impl_->set_environment({});
  impl_->data_.environment_is_given = false;
  impl_->environment_stale_ = true;
}

const std::vector<SceneCamera>& Scene::cameras() const {
  return impl_->data_.cameras;
}

SceneCamera Scene::default_camera(glm::ivec2 size, const Framing& framing) const {
  const bool sized = size != glm::ivec2(0);
  if (!sized) size = impl_->data_.image_size.value_or(default_size);
  validate_settings({.size = size, .up = framing.up});
  SceneCamera camera = cameras().empty() || places_camera(framing)
                           ? framing_camera(impl_->data(), impl_->bounds(),
                                            static_cast<double>(size.x) / size.y, framing)
                           : cameras()[0];
  if (sized || !camera.image_size) camera.image_size = size;
  return camera;
}

Environment load_environment(const Path& path, const Warn& warn) {
  ImportContext context = context_for({.warn = warn});
  return load_environment(path, context);
}

}  // namespace rayster
