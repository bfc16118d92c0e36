#include "rayster/io/assimp/assimp_model.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "rayster/base/limits.hpp"
#include "rayster/io/assimp/face_order.hpp"
#include "rayster/io/mesh/colors.hpp"
#include "rayster/io/mesh/lines.hpp"
#include "rayster/io/mesh/material/set_materials.hpp"
#include "rayster/io/mesh/placement.hpp"

namespace rayster {

namespace {

struct PointHash {
  std::size_t operator()(const std::array<glm::vec3, 2>& point) const {
    return std::hash<std::string_view>()({reinterpret_cast<const char*>(&point), sizeof point});
  }
};

// Assimp gives each corner a vertex of its own. Here those of one position and colour are joined.
std::vector<Polygons::Corner> add_raw_vertices(const RawMesh& mesh, Polygons& polygons,
                                               Repairs& repairs) {
  std::vector<Polygons::Corner> vertices;
  std::unordered_map<std::array<glm::vec3, 2>, std::uint32_t, PointHash> known;
  for (std::uint32_t i = 0; i < mesh.positions.size(); ++i) {
    if (!within_reach(mesh.positions[i])) throw input_error("{}", not_a_coordinate());
    const bool colored = !mesh.colors.empty();
    const glm::vec4 color = colored ? repairs.color(mesh.colors.at(i)) : glm::vec4(0);
    // -0 becomes 0, to hash as it does. NaN would equal nothing, and so fill one bucket.
    const glm::vec3 key = std::isnan(color.r) ? glm::vec3(-1) : glm::vec3(color) + 0.0F;
    const auto [entry, is_new] = known.try_emplace({mesh.positions[i] + 0.0F, key}, known.size());
    if (is_new) polygons.positions.emplace_back(entry->first[0]);
    if (is_new && colored) polygons.colors.push_back(color);
    Polygons::Corner& corner = vertices.emplace_back(Polygons::Corner{entry->second});
    if (!mesh.uvs.empty()) {
      corner.uv = i;
      polygons.uvs.push_back(repairs.uv(mesh.uvs.at(i)));
    }
    // Exporters write NaN for the normal of a face with no area, which is worth no warning.
    if (!mesh.normals.empty() && std::isnormal(glm::dot(mesh.normals.at(i), mesh.normals[i]))) {
      corner.normal = static_cast<std::uint32_t>(polygons.normals.size());
      polygons.normals.push_back(mesh.normals[i]);
    }
  }
  return vertices;
}

// One mesh and its instance, or none.
SceneData scene_of_raw_mesh(const RawMesh& mesh, Repairs& repairs) {
  Polygons polygons;
  polygons.parts = {mesh.name};
  const std::vector<Polygons::Corner> vertices = add_raw_vertices(mesh, polygons, repairs);
  std::vector<Polygons::Corner> corners;
  std::size_t next = 0;
  for (std::size_t face = 0; face < mesh.face_sizes.size(); ++face) {
    const std::uint32_t size = mesh.face_sizes[face];
    const std::uint32_t material =
        mesh.face_materials.empty() ? mesh.material : mesh.face_materials[face];
    for (corners.clear(); corners.size() < size; ++next) {
      if (next == mesh.indices.size() || mesh.indices[next] >= vertices.size()) {
        throw input_error("a face uses a vertex that is not there");
      }
      corners.push_back(vertices[mesh.indices[next]]);
    }
    if (size < 3) {
      repairs.note(Damage::points_or_lines);
    } else if (const auto cause = polygons.add_face(corners, {.material = material})) {
      throw input_error("{}", *cause);
    }
  }
  decode_colors(polygons.colors, repairs);
  repairs.mend(polygons);
  return scene_of(std::move(polygons));
}

// Vertex colours stand for the diffuse colour, so their meshes get a white copy of the material.
// Under a texture they are masks and the like, and one grey for the whole model is a filler.
void choose_vertex_colors(RawModel& model) {
  std::optional<glm::vec3> first;
  bool filler = true;
  for (const RawMesh& mesh : model.meshes) {
    for (const glm::vec3& color : mesh.colors) {
      if (!first) first = color;
      filler &= color == glm::vec3(first->r);
    }
  }
  std::map<std::uint32_t, std::uint32_t> whitened;
  for (RawMesh& mesh : model.meshes) {
    if (mesh.material >= model.materials.size()) {
      throw input_error("a mesh uses a material that is not there");
    }
    const ClassicMaterial& material = model.materials[mesh.material];
    const bool made_up = material.name == "DefaultMaterial";  // by Assimp
    if (!material.maps[ClassicMap::diffuse].file.empty() || (filler && !made_up)) {
      mesh.colors.clear();
    }
    if (mesh.colors.empty()) continue;
    const auto [entry, is_new] = whitened.try_emplace(mesh.material, model.materials.size());
    if (is_new) model.materials.push_back(material);
    mesh.material = entry->second;
    model.materials[mesh.material].factors.diffuse = glm::dvec3(1);
  }
}

std::vector<glm::dmat4> world_from_nodes(const RawModel& model) {
  std::vector<glm::dmat4> matrices;
  matrices.reserve(model.nodes.size());
  for (const RawNode& node : model.nodes) {
    const bool root = node.parent >= matrices.size();
    matrices.push_back((root ? glm::dmat4(model.world_from_file) : matrices[node.parent]) *
                       node.parent_from_node);
  }
  return matrices;
}

SceneData geometry_of(RawModel& model, Repairs& repairs) {
  if (model.world_from_file == glm::dmat3(0)) {
    throw input_error("GlobalSettings: its axes or its unit make no sense");
  }
  choose_vertex_colors(model);
  join_split_meshes(model);
  Placement placement(repairs);
  std::vector<std::optional<Instance>> meshes;
  for (RawMesh& mesh : model.meshes) {
    try {
      if (auto& added = meshes.emplace_back(placement.add_mesh(scene_of_raw_mesh(mesh, repairs)))) {
        added->world_from_object = mesh.node_from_mesh * added->world_from_object;
      }
    } catch (const InputError& error) {
      throw input_error("mesh {}: {}", excerpt(mesh.name), error.what());
    }
    mesh = {};
  }
  const std::vector<glm::dmat4> matrices = world_from_nodes(model);
  for (std::size_t i = 0; i < model.nodes.size(); ++i) {
    const RawNode& node = model.nodes[i];
    // Assimp makes up a root, and nodes to hold an FBX node's pivots.
    const bool made_up = i == 0 || node.name.find("$AssimpFbx$") != std::string::npos;
    if (made_up && node.meshes.empty()) continue;
    placement.start_object(node.name.starts_with("$ColladaAutoName$") ? "" : node.name,
                           matrices[i]);
    try {
      for (const std::uint32_t mesh : node.meshes) {
        if (mesh >= meshes.size()) throw input_error("its mesh is not there");
        if (const auto& instance = meshes[mesh]) placement.place(*instance, matrices[i]);
      }
    } catch (const InputError& error) {
      throw input_error("node {}: {}", excerpt(node.name), error.what());
    }
  }
  return std::move(placement).scene();
}

}  // namespace

SceneData scene_of(RawModel model, Repairs repairs, const Path& path, ImportContext& context) {
  if (model.has_damaged_material) repairs.note(Damage::material);
  SceneData scene;
  try {
    scene = geometry_of(model, repairs);
  } catch (const InputError& error) {
    throw input_error("{}: {}", path.string(), error.what());
  }
  repairs.report(path.string(), context.warn);
  std::vector<MaterialSource> sources;
  sources.reserve(model.materials.size());
  for (ClassicMaterial& material : model.materials) sources.push_back({std::move(material), path});
  set_materials(scene, std::move(sources), model.embedded, context);
  return scene;
}

std::optional<double> visible_rounding(const RawModel& model) {
  std::vector<Box> boxes(model.meshes.size());
  for (std::size_t i = 0; i < boxes.size(); ++i) {
    for (const glm::vec3& position : model.meshes[i].positions) boxes[i].grow(position);
  }
  const std::vector<glm::dmat4> matrices = world_from_nodes(model);
  std::vector<double> paths(matrices.size());  // the sum of the translations down to each node
  Box whole;
  double reach = 0;
  for (std::size_t i = 0; i < matrices.size(); ++i) {
    const RawNode& node = model.nodes[i];
    const bool root = node.parent >= i;
    const glm::dvec4 start = root ? glm::dvec4(0) : matrices[node.parent][3];
    paths[i] = (root ? 0 : paths[node.parent]) + largest(glm::abs(matrices[i][3] - start));
    for (const std::uint32_t mesh : node.meshes) {
      if (mesh >= boxes.size() || boxes[mesh].empty()) continue;
      whole.grow(transformed(matrices[i], boxes[mesh]));
      const glm::dvec3 local = absolute(glm::dmat3(matrices[i])) * boxes[mesh].reach();
      reach = std::max(reach, paths[i] + largest(local));
    }
  }
  if (whole.empty()) return std::nullopt;
  // A model that is about as far out as it is large loses no more than it would anywhere. Beyond
  // that, a millimetre shows, and so does a pixel of a picture 16,384 wide.
  const double rounding = 0x1p-24 * reach, size = largest(whole.extent());
  const bool shows = reach > 8 * size && rounding > std::min(1e-3, size / 16'384);
  return shows ? std::optional(rounding) : std::nullopt;
}

}  // namespace rayster
