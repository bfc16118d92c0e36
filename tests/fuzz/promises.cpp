#include "fuzz/promises.hpp"

#include <cmath>
#include <stdexcept>

namespace rayster::test {

namespace {

// A number, a vector or a matrix.
template <typename Value>
bool all_finite(const Value& value) {
  if constexpr (std::is_arithmetic_v<Value>) {
    return std::isfinite(value);
  } else {
    for (int i = 0; i < value.length(); ++i) {
      if (!all_finite(value[i])) return false;
    }
    return true;
  }
}

void check_mesh_promises(const Mesh& mesh, std::size_t materials) {
  const auto check_vertices = [&](const auto& list) {
    promise(list.empty() || list.size() == mesh.positions.size(), "vertex arrays are of one size");
    for (const auto& value : list) promise(all_finite(value), "vertices are finite");
  };
  check_vertices(mesh.positions);
  check_vertices(mesh.normals);
  check_vertices(mesh.tangents);
  check_vertices(mesh.colors);
  for (const auto& uvs : mesh.uvs) check_vertices(uvs);
  for (const glm::uvec3& corners : mesh.triangles) {
    promise(std::max({corners.x, corners.y, corners.z}) < mesh.positions.size(), "vertices exist");
  }
  promise(mesh.materials.size() == mesh.triangles.size(), "each triangle has a material");
  for (const std::uint32_t material : mesh.materials) {
    promise(material < materials, "materials exist");
  }
}

void check_material_promises(const Material& m, const SceneData& scene) {
  promise(all_finite(m.base_color + m.emission + m.specular_color + m.sheen_color) &&
              all_finite(m.alpha + m.metallic + m.roughness + m.ior + m.normal_scale),
          "materials are finite");
  for (const std::optional<Texture>& texture : m.textures) {
    if (!texture) continue;
    promise(texture->image < scene.images.size() && !scene.images[texture->image].empty(),
            "images exist");
    promise(all_finite(texture->uv_transform) && (texture->uv_set == 0 || texture->uv_set == 1),
            "textures have UVs");
  }
}

}  // namespace

void promise(bool kept, const char* what) {
  if (!kept) throw std::logic_error(std::string("broken promise: ") + what);
}

void check_promises(const SceneData& scene) {
  for (const Mesh& mesh : scene.meshes) check_mesh_promises(mesh, scene.materials.size());
  for (const Material& material : scene.materials) check_material_promises(material, scene);
  for (const Instance& instance : scene.instances) {
    promise(instance.mesh < scene.meshes.size(), "meshes exist");
    promise(!instance.material || *instance.material < scene.materials.size(), "materials exist");
    promise(instance.id >= 1 && instance.id <= scene.object_names.size(), "ids have names");
    promise(all_finite(instance.world_from_object) &&
                all_finite(glm::inverse(glm::dmat3(instance.world_from_object))),
            "transforms can be undone");
  }
  for (const Light& light : scene.lights) {
    promise(all_finite(light.position) && all_finite(light.direction) &&
                all_finite(light.color * light.intensity),
            "lights are finite");
  }
  for (const SceneCamera& camera : scene.cameras) check_promises(camera);
}

void check_promises(const SceneCamera& camera) {
  promise(all_finite(camera.pose.eye) && all_finite(camera.pose.world_from_view),
          "poses are finite");
  try {
    make_camera(camera, camera.image_size.value_or(glm::ivec2(80, 60)), DepthMode::reversed);
  } catch (const CameraError&) {
    // Whether a lens will do can depend on the image's size, so the commands judge that.
  }
}

}  // namespace rayster::test
