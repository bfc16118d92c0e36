#include "rayster/scene/scene_data.hpp"

namespace rayster {

Box bounds(const Mesh& mesh) {
  FloatBox box;
  for (const glm::uvec3& triangle : mesh.triangles) {
    for (int corner = 0; corner < 3; ++corner) box.grow(mesh.positions[triangle[corner]]);
  }
  return box.empty() ? Box{} : Box{box.low, box.high};
}

Box bounds(const SceneData& scene) {
  std::vector<Box> mesh_boxes;
  mesh_boxes.reserve(scene.meshes.size());
  for (const Mesh& mesh : scene.meshes) mesh_boxes.push_back(bounds(mesh));
  Box box;
  for (const Instance& instance : scene.instances) {
    box.grow(transformed(instance.world_from_object, mesh_boxes[instance.mesh]));
  }
  return box;
}

std::vector<bool> used_materials(const SceneData& scene) {
  std::vector<bool> used(scene.materials.size());
  std::vector<bool> mesh_seen(scene.meshes.size());
  for (const Instance& instance : scene.instances) {
    if (instance.material) {
      used[*instance.material] = true;
    } else if (!mesh_seen[instance.mesh]) {
      mesh_seen[instance.mesh] = true;
      for (const std::uint32_t index : scene.meshes[instance.mesh].materials) used[index] = true;
    }
  }
  return used;
}

}  // namespace rayster
