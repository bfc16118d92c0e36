#include "rayster/io/mesh/placement.hpp"

#include "rayster/base/error.hpp"
#include "rayster/base/limits.hpp"

namespace rayster {

namespace {

// The determinant of a rotated matrix that has lost an axis is not 0, but rounding.
bool is_singular(const glm::dmat3& linear) {
  const double volume = glm::length(linear[0]) * glm::length(linear[1]) * glm::length(linear[2]);
  return std::abs(glm::determinant(linear)) <= 1e-9 * volume ||
         !within_reach(absolute(glm::inverse(linear)) * glm::dvec3(1));
}

}  // namespace

void Placement::start_object(std::string name, const glm::dmat4& world_from_object) {
  scene_.object_names.push_back(std::move(name));
  scene_.object_placements.push_back(is_singular(world_from_object) ? glm::dmat4(1)
                                                                    : world_from_object);
}

std::optional<Instance> Placement::add_mesh(SceneData single) {
  if (single.meshes.empty()) return std::nullopt;
  single.instances[0].mesh = keep(std::move(single.meshes[0]));
  return single.instances[0];
}

void Placement::place(Instance instance, const glm::dmat4& world_from_node) {
  const glm::dmat3 linear(world_from_node);
  if (linear == glm::dmat3(0)) return;
  if (scene_.instances.size() == limits::instances) {
    throw input_error("more than the limit of {} instances", limits::instances);
  }
  if (!within_reach(absolute(world_from_node) * glm::dvec4(1))) {
    throw input_error("a value in its transform is not a number, or is beyond {:g}",
                      limits::coordinate);
  }
  instance.world_from_object = world_from_node * instance.world_from_object;
  instance.id = static_cast<std::uint32_t>(scene_.object_names.size());
  if (is_singular(linear)) {
    repairs_.note(Damage::singular);
    instance.mesh = keep(scene_.meshes[instance.mesh]);
    Mesh& flat = scene_.meshes.back();
    flat.normals.clear();
    for (glm::vec3& position : flat.positions) position = linear * glm::dvec3(position);
    for (int axis = 0; axis < 3; ++axis) instance.world_from_object[axis] = glm::dmat4(1)[axis];
  }
  scene_.instances.push_back(instance);
}

SceneData Placement::scene() && {
  if (scene_.instances.empty()) throw input_error("{}", repairs_.no_faces());
  return std::move(scene_);
}

std::uint32_t Placement::keep(Mesh mesh) {
  triangles_ += mesh.triangles.size();
  if (triangles_ > limits::triangles) throw input_error("{}", too_many_triangles());
  scene_.meshes.push_back(std::move(mesh));
  return static_cast<std::uint32_t>(scene_.meshes.size() - 1);
}

}  // namespace rayster
