#include "rayster/import/obj.hpp"

#include <algorithm>
#include <sstream>

#include <tiny_obj_loader.h>
#include <glm/geometric.hpp>

#include "rayster/base/limits.hpp"
#include "rayster/import/text.hpp"

namespace rayster {

namespace {

// tinyobjloader reads whatever is not a number as 0, so the vertices are checked first.
void require_sound_vertices(std::string_view text, const std::string& file) {
  for (std::size_t number = 1; !text.empty(); ++number) {
    std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(text.size(), line.size() + 1));
    const auto next_word = [&] {
      line.remove_prefix(std::min(line.size(), line.find_first_not_of(" \t")));
      const std::string_view word = line.substr(0, line.find_first_of(" \t#"));
      line.remove_prefix(word.size());
      return word;
    };
    const std::string_view kind = next_word();
    const int needed = kind == "v" || kind == "vn" ? 3 : static_cast<int>(kind == "vt");
    for (int i = 0; i < needed; ++i) {
      if (const std::string_view word = next_word(); !parse_number(word)) {
        throw InputError("{}: line {}: expected a number, not \"{}\"", file, number, word);
      }
    }
  }
}

class MtlReader : public tinyobj::MaterialReader {
 public:
  MtlReader(Path folder, ImportContext& context) : folder_(std::move(folder)), context_(context) {}

  bool operator()(const std::string& name, std::vector<tinyobj::material_t>* materials,
                  std::map<std::string, int>* indices, std::string* warning,
                  std::string* error) override {
    const Path path = folder_ / name;
    try {
      std::istringstream text(decode_text(context_.read(path), path.string()));
      tinyobj::LoadMtl(indices, materials, &text, warning, error);
      return true;
    } catch (const InputError& failure) {
      context_.warn(fmt::format("{}; its materials are grey", failure.what()));
      return false;
    }
  }

 private:
  Path folder_;
  ImportContext& context_;
};

glm::dvec3 triple(const double* values) {
  return {values[0], values[1], values[2]};
}

Material material_from_mtl(const tinyobj::material_t& mtl) {
  Material material{.name = mtl.name};
  material.base_color = glm::clamp(triple(mtl.diffuse), 0.0, 1.0);
  material.emission = glm::max(triple(mtl.emission), 0.0);
  material.alpha = static_cast<float>(std::clamp(mtl.dissolve, 0.0, 1.0));
  if (material.alpha < 1) material.alpha_mode = AlphaMode::blend;
  // A Phong exponent e is as wide as a microfacet alpha of sqrt(2 / (e + 2)) (Walter et al. 2007).
  material.roughness = static_cast<float>(std::pow(2 / (std::max(mtl.shininess, 0.0) + 2), 0.25));
  return material;
}

template <glm::length_t size>
glm::vec<size, double> obj_element(const std::vector<double>& values, int index,
                                   const std::string& file) {
  if (index < 0 || static_cast<std::size_t>(index) >= values.size() / size) {
    throw InputError("{}: a face uses element {} of a list of {}", file, index + 1,
                     values.size() / size);
  }
  glm::vec<size, double> element;
  for (int i = 0; i < size; ++i) element[i] = values[static_cast<std::size_t>(index) * size + i];
  return element;
}

Mesh mesh_from_obj(const tinyobj::attrib_t& data, const tinyobj::shape_t& shape,
                   const glm::dvec3& origin, std::uint32_t plain, const std::string& file) {
  Mesh mesh{.name = shape.name};
  for (const tinyobj::index_t& corner : shape.mesh.indices) {
    mesh.positions.emplace_back(obj_element<3>(data.vertices, corner.vertex_index, file) - origin);
    if (!data.normals.empty()) {
      mesh.normals.emplace_back(corner.normal_index == -1
                                    ? glm::dvec3(0)
                                    : obj_element<3>(data.normals, corner.normal_index, file));
    }
  }
  for (std::uint32_t i = 0; i < shape.mesh.material_ids.size(); ++i) {
    mesh.triangles.push_back(3 * i + glm::uvec3(0, 1, 2));
    mesh.materials.push_back(shape.mesh.material_ids[i] < 0 ? plain : shape.mesh.material_ids[i]);
  }
  return mesh;
}

}  // namespace

Scene read_obj(const Path& path, ImportContext& context) {
  const std::string file = path.string();
  std::istringstream text(decode_text(context.read(path), file));
  require_sound_vertices(text.view(), file);

  tinyobj::attrib_t data;
  std::vector<tinyobj::shape_t> shapes;
  std::vector<tinyobj::material_t> materials;
  std::string warning, error;
  MtlReader libraries(path.parent_path(), context);
  if (!tinyobj::LoadObj(&data, &shapes, &materials, &warning, &error, &text, &libraries)) {
    throw InputError("{}: {}", file, error.substr(0, error.find('\n')));
  }

  // Floats are exact enough about the model's own centre, wherever that lies.
  Box box;
  for (std::size_t i = 0; i < data.vertices.size(); i += 3) box.grow(triple(&data.vertices[i]));
  const bool far_out = !box.empty() && largest(box.reach()) > 2 * largest(box.extent());
  const glm::dvec3 origin = far_out ? box.center() : glm::dvec3(0);

  Scene scene;
  for (const tinyobj::material_t& mtl : materials)
    scene.materials.push_back(material_from_mtl(mtl));
  scene.materials.push_back(default_material());
  for (const tinyobj::shape_t& shape : shapes) {
    if (shape.mesh.indices.empty()) continue;
    const auto index = static_cast<std::uint32_t>(scene.meshes.size());
    scene.meshes.push_back(mesh_from_obj(data, shape, origin, materials.size(), file));
    scene.instances.push_back({.mesh = index, .id = index + 1});
    scene.instances.back().world_from_object[3] = {origin, 1};
    scene.object_names.push_back(shape.name);
  }
  if (scene.meshes.empty()) throw InputError("{}: it holds no faces", file);
  return scene;
}

}  // namespace rayster
