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

bool emits_light(const SceneData& scene) {
  const std::vector<bool> used = used_materials(scene);
  for (std::size_t i = 0; i < used.size(); ++i) {
    if (used[i] && scene.materials[i].emission != glm::vec3(0)) return true;
  }
  return !scene.lights.empty();
}

std::vector<Instance> adopt(SceneData model, SceneData& scene, FreeSlots& free) {
  std::vector<std::uint32_t> images, materials, meshes;
  for (Image<Rgba8>& image : model.images) {
    images.push_back(put_in_slot(std::move(image), scene.images, free.images));
  }
  for (auto& [image, file] : model.deferred_images) {
    scene.deferred_images[images[image]] = std::move(file);
  }
  for (Material& material : model.materials) {
    for (std::optional<Texture>& texture : material.textures) {
      if (texture) texture->image = images[texture->image];
    }
    materials.push_back(put_in_slot(std::move(material), scene.materials, free.materials));
  }
  for (Mesh& mesh : model.meshes) {
    for (std::uint32_t& material : mesh.materials) material = materials[material];
    meshes.push_back(put_in_slot(std::move(mesh), scene.meshes, free.meshes));
  }
  for (Instance& instance : model.instances) {
    instance.mesh = meshes[instance.mesh];
    if (instance.material) instance.material = materials[*instance.material];
  }
  return std::move(model.instances);
}

}  // namespace rayster
