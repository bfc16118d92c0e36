#include "rayster/api/scene_impl.hpp"

#include <algorithm>

#include "rayster/api/mesh_arrays.hpp"
#include "rayster/api/validate.hpp"
#include "rayster/base/error.hpp"
#include "rayster/base/limits.hpp"

namespace rayster {
namespace {

// `box` is in object space.
void require_placeable(const Box& box, const glm::dmat4& world_from_object) {
  validate_placement(world_from_object);
  if (!box.empty() &&
      !(largest(transformed(world_from_object, box).reach()) <= limits::coordinate)) {
    throw input_error("the object reaches beyond the largest coordinate, {:g}", limits::coordinate);
  }
}

glm::dmat4 exactly_affine(const glm::dmat4& matrix) {
  return glm::dmat4x3(matrix);
}

}  // namespace

Scene::Impl::Impl(SceneData data) : data_(std::move(data)) {
  for (const Mesh& mesh : data_.meshes) {
    mesh_uses_.push_back({0, rayster::bounds(mesh)});
    triangles_ += mesh.triangles.size();
  }
  for (const Instance& instance : data_.instances) {
    const glm::dmat4& own = instance.world_from_object;
    const bool listed = instance.id <= data_.object_placements.size();
    const Object first{instance.id, listed ? data_.object_placements[instance.id - 1] : own};
    const glm::dmat4& placement =
        objects_.try_emplace(instance.id, first).first->second.world_from_object;
    Geometry& geometry = geometries_[instance.id];
    geometry.users = 1;
    geometry.parts.push_back({instance.mesh, instance.material,
                              own == placement ? glm::dmat4(1) : glm::inverse(placement) * own});
    ++mesh_uses_[instance.mesh].users;
    bounds_.grow(transformed(own, mesh_uses_[instance.mesh].box));
  }
  instances_ = data_.instances.size();
  data_.object_placements.clear();
  if (!objects_.empty() && data_.object_names.size() < objects_.rbegin()->first) {
    data_.object_names.resize(objects_.rbegin()->first);
  }
  emission_ends_studio_ = data_.environment.map.empty() || !emits_light(data_);
  if (data_.image_size) {
    for (SceneCamera& camera : data_.cameras) camera.image_size = data_.image_size;
  }
  number_faces();
}

const SceneData& Scene::Impl::data() const {
  const std::lock_guard lock(mutex_);
  if (instances_stale_) list_instances();
  if (materials_stale_) free_unused_materials();
  if (environment_stale_) choose_default_environment();
  instances_stale_ = materials_stale_ = environment_stale_ = false;
  return data_;
}

Box Scene::Impl::bounds() const {
  data();
  return bounds_;
}

const Scene::Impl::Object& Scene::Impl::object(ObjectId id) const {
  const auto found = objects_.find(id);
  if (found != objects_.end()) return found->second;
  const bool once = id >= 1 && id <= data_.object_names.size();
  throw input_error("there is no object {}{}", id, once ? "; it may have been removed" : "");
}

const std::vector<Scene::Impl::Part>& Scene::Impl::parts(ObjectId id) const {
  return geometries_.at(object(id).geometry).parts;
}

const std::string& Scene::Impl::name(ObjectId id) const {
  object(id);
  return data_.object_names[id - 1];
}

bool Scene::Impl::in_file_order(const std::vector<Part>& parts) const {
  return parts.size() > 1 && !data_.meshes[parts[0].mesh].file_order.empty();
}

// ---- Edits. Each checks everything before it changes anything. ----

ObjectId Scene::Impl::add(SceneData model, const glm::dmat4& world_from_object, std::string name) {
  std::size_t triangles = 0;
  for (const Mesh& mesh : model.meshes) triangles += mesh.triangles.size();
  require_room(triangles, model.instances.size());
  require_placeable(rayster::bounds(model), world_from_object);
  if (materials_stale_ && !model.images.empty()) data();  // which frees those of removed objects

  // A mesh that no instance shows would never be released.
  std::vector<bool> shown(model.meshes.size());
  for (const Instance& instance : model.instances) shown[instance.mesh] = true;
  for (std::size_t i = 0; i < shown.size(); ++i) {
    if (!shown[i]) model.meshes[i] = {};
  }

  const auto id = static_cast<ObjectId>(data_.object_names.size() + 1);
  Geometry& geometry = geometries_[id];
  for (const Instance& instance : adopt(std::move(model), data_, free_)) {
    geometry.parts.push_back({instance.mesh, instance.material, instance.world_from_object});
    mesh_uses_.resize(data_.meshes.size());
    MeshUse& use = mesh_uses_[instance.mesh];
    if (use.users++ > 0) continue;
    use.box = rayster::bounds(data_.meshes[instance.mesh]);
    triangles_ += data_.meshes[instance.mesh].triangles.size();
  }
  data_.revisions.materials.renew();
  return add_object(id, world_from_object, std::move(name));
}

ObjectId Scene::Impl::add_instance(ObjectId original, const glm::dmat4& world_from_object,
                                   std::string name) {
  require_room(0, parts(original).size());
  require_placeable(box_of(parts(original)), world_from_object);
  return add_object(object(original).geometry, world_from_object, std::move(name));
}

ObjectId Scene::Impl::add_object(ObjectId geometry, const glm::dmat4& world_from_object,
                                 std::string name) {
  data_.object_names.push_back(std::move(name));
  const auto id = static_cast<ObjectId>(data_.object_names.size());
  objects_[id] = {geometry, exactly_affine(world_from_object)};
  ++geometries_[geometry].users;
  instances_ += geometries_[geometry].parts.size();
  data_.revisions.members.renew();
  instances_stale_ = environment_stale_ = true;
  return id;
}

void Scene::Impl::remove(ObjectId id) {
  const auto geometry = geometries_.find(object(id).geometry);
  objects_.erase(id);
  data_.object_names[id - 1] = std::string();
  instances_ -= geometry->second.parts.size();
  if (--geometry->second.users == 0) {
    for (const Part& part : geometry->second.parts) release_mesh(part.mesh);
    geometries_.erase(geometry);
    materials_stale_ = true;
  }
  data_.revisions.members.renew();
  instances_stale_ = environment_stale_ = true;
}

void Scene::Impl::release_mesh(std::uint32_t mesh) {
  if (--mesh_uses_[mesh].users > 0) return;
  triangles_ -= data_.meshes[mesh].triangles.size();
  data_.meshes[mesh] = {};
  free_.meshes.push_back(mesh);
}

void Scene::Impl::move(ObjectId id, const glm::dmat4& world_from_object) {
  require_placeable(box_of(parts(id)), world_from_object);
  objects_[id].world_from_object = exactly_affine(world_from_object);
  instances_stale_ = true;
}

void Scene::Impl::show(ObjectId id, bool visible) {
  if (object(id).visible == visible) return;
  objects_[id].visible = visible;
  data_.revisions.members.renew();
  instances_stale_ = environment_stale_ = true;
}

void Scene::Impl::set_vertices(ObjectId id, const Points& vertices) {
  Geometry& geometry = geometries_.at(object(id).geometry);
  std::size_t count = 0, copied_triangles = 0;
  for (const Part& part : geometry.parts) {
    count += data_.meshes[part.mesh].positions.size();
    if (mesh_uses_[part.mesh].users > 1)
      copied_triangles += data_.meshes[part.mesh].triangles.size();
  }
  if (count != count_of(vertices)) {
    throw input_error("vertices: there are {}, and the object has {}", count_of(vertices), count);
  }
  require_room(copied_triangles, 0);

  std::vector<PlacedVertices> placed;
  Box box;
  std::size_t first = 0;
  for (const Part& part : geometry.parts) {
    const Mesh& mesh = data_.meshes[part.mesh];
    placed.push_back(place_vertices(vertices, first, mesh.positions.size(), mesh.triangles,
                                    part.object_from_mesh));
    box.grow(transformed(placed.back().object_from_mesh, placed.back().box));
    first += mesh.positions.size();
  }
  require_placeable(box, object(id).world_from_object);
  if (geometry.users > 1) {
    for (const auto& [other, twin] : objects_) {
      if (twin.geometry == object(id).geometry) require_placeable(box, twin.world_from_object);
    }
  }

  for (std::size_t i = 0; i < placed.size(); ++i) {
    Part& part = geometry.parts[i];
    if (mesh_uses_[part.mesh].users > 1) {  // the file's other objects keep their shape
      release_mesh(part.mesh);
      part.mesh = put_in_slot(data_.meshes[part.mesh], data_.meshes, free_.meshes);
      mesh_uses_.resize(data_.meshes.size());
      triangles_ += data_.meshes[part.mesh].triangles.size();
    }
    deform(data_.meshes[part.mesh], std::move(placed[i].positions));
    part.object_from_mesh = placed[i].object_from_mesh;
    mesh_uses_[part.mesh] = {1, placed[i].box};
  }
  instances_stale_ = true;
}

void Scene::Impl::set_lights(std::vector<Light> lights) {
  for (Light& light : lights) {
    validate_light(light);
    const double length = glm::length(glm::dvec3(light.direction));
    if (std::abs(length - 1) > 1e-6) light.direction = glm::dvec3(light.direction) / length;
  }
  data_.lights = std::move(lights);
  data_.revisions.lighting.renew();
  environment_stale_ = true;
}

void Scene::Impl::set_environment(Environment environment) {
  validate_environment(environment);
  data_.environment = std::move(environment);
  data_.environment_is_given = true;
  data_.revisions.lighting.renew();
}

Box Scene::Impl::box_of(const std::vector<Part>& parts) const {
  Box box;
  for (const Part& part : parts)
    box.grow(transformed(part.object_from_mesh, mesh_uses_[part.mesh].box));
  return box;
}

void Scene::Impl::require_room(std::size_t more_triangles, std::size_t more_instances) const {
  if (triangles_ + more_triangles > limits::triangles) {
    throw input_error("a scene stores at most {} triangles", limits::triangles);
  }
  if (instances_ + more_instances > limits::instances) {
    throw input_error("a scene holds at most {} instances", limits::instances);
  }
  if (data_.object_names.size() >= std::numeric_limits<ObjectId>::max() - 1) {
    throw input_error("the scene has used up its ids");
  }
}

// ---- From objects to SceneData ----

void Scene::Impl::list_instances() const {
  data_.instances.clear();
  bounds_ = {};
  for (const auto& [id, each] : objects_) {
    if (!each.visible) continue;
    for (const Part& part : geometries_.at(each.geometry).parts) {
      const glm::dmat4 matrix = each.world_from_object * part.object_from_mesh;
      data_.instances.push_back({part.mesh, matrix, part.material, id});
      bounds_.grow(transformed(matrix, mesh_uses_[part.mesh].box));
    }
  }
  number_faces();
  data_.revisions.instances.renew();
}

// An object's instances are in the order of its parts.
void Scene::Impl::number_faces() const {
  std::map<ObjectId, std::uint32_t> faces_so_far;
  for (Instance& instance : data_.instances) {
    const std::vector<Part>& all = parts(instance.id);
    if (all.size() == 1) continue;
    std::uint32_t& count = faces_so_far[instance.id];
    instance.first_face = in_file_order(all) ? std::nullopt : std::optional(count);
    count += static_cast<std::uint32_t>(data_.meshes[instance.mesh].triangles.size());
  }
}

}  // namespace rayster
