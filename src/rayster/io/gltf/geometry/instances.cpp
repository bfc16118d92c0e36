#include "rayster/io/gltf/geometry/instances.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "rayster/base/limits.hpp"
#include "rayster/base/parallel.hpp"
#include "rayster/io/gltf/codecs/draco.hpp"
#include "rayster/io/gltf/geometry/meshes.hpp"
#include "rayster/io/gltf/geometry/primitive.hpp"

namespace rayster::gltf {

namespace {

double greatest_stretch(const glm::dmat3& matrix) {
  return largest(absolute(matrix) * glm::dvec3(1));
}

bool mirrors(const glm::dmat3& matrix) {
  return glm::determinant(matrix) < 0;
}

// Rays are taken into an instance's space in floats, which needs a well-behaved inverse.
bool can_be_undone(const glm::dmat3& matrix) {
  if (!std::isnormal(glm::determinant(matrix))) return false;
  const double undoing = greatest_stretch(glm::inverse(matrix));
  return undoing < limits::coordinate && undoing * greatest_stretch(matrix) < 1e6;
}

std::vector<glm::dmat4> joint_matrices(const Document& document, const Skin& skin,
                                       const std::vector<PlacedNode>& nodes) {
  std::vector<glm::dmat4> matrices;
  for (const Index joint : skin.joints) matrices.push_back(nodes[joint].world_from_node);
  if (!skin.inverse_bind_matrices) return matrices;
  const Accessor joint_from_bind(document, *skin.inverse_bind_matrices);
  if (joint_from_bind.count() < matrices.size())
    joint_from_bind.require_count("the skin", matrices.size());
  for (std::size_t i = 0; i < matrices.size(); ++i) matrices[i] *= joint_from_bind.matrix_at(i);
  return matrices;
}

// EXT_mesh_gpu_instancing: where each copy of a node's mesh stands in the node.
class Copies {
 public:
  Copies(const Document& document, const Node& node) {
    for (const auto& [name, index] : node.copies) {
      const Accessor& accessor = attributes_.try_emplace(name, document, index).first->second;
      if (attributes_.size() == 1) count_ = accessor.count();
      accessor.require_count(name, count_);
      if (name == "TRANSLATION" || name == "SCALE") accessor.require_width(name, 3, 3);
      if (name == "ROTATION") accessor.require_width(name, 4, 4);
    }
  }

  std::size_t count() const { return count_; }

  glm::dmat4 node_from_copy(std::size_t copy) const {
    Trs pose;
    for (const auto& [name, accessor] : attributes_) {
      if (name == "TRANSLATION") pose.translation = accessor.at(copy);
      if (name == "SCALE") pose.scale = accessor.at(copy);
      if (name == "ROTATION") pose.rotation = accessor.at(copy);
      if (pose.rotation == glm::dvec4(0)) accessor.fail("it holds a quaternion of length 0");
    }
    return matrix_of(pose);
  }

 private:
  Attributes attributes_;
  std::size_t count_ = 1;
};

// What it takes to build a mesh in one pose.
struct MeshCost {
  std::size_t triangles = 0;
  std::size_t displacements = 0;  // vertices times morph targets
};

MeshCost cost_of(const Document& document, const StoredMesh& mesh) {
  MeshCost cost;
  for (const StoredPrimitive& primitive : mesh.primitives) {
    if (!has_triangles(primitive)) continue;
    const std::size_t triangles =
        std::max(stated_triangles(document, primitive), compressed_triangles(document, primitive));
    const std::size_t vertices = document.accessors[primitive.attributes.at("POSITION")].count;
    cost.triangles += triangles;
    cost.displacements += primitive.targets.size() * std::min(vertices, 3 * triangles);
  }
  return cost;
}

bool is_all_skinned(const StoredMesh& mesh) {
  return std::ranges::all_of(mesh.primitives, [](const StoredPrimitive& primitive) {
    return primitive.attributes.contains("JOINTS_0");
  });
}

// Lists the instances and the meshes that they need, within the limits, before any mesh is built.
class Plan {
 public:
  Plan(const Document& document, const std::vector<PlacedNode>& nodes)
      : document_(document), nodes_(nodes) {
    for (const StoredMesh& mesh : document.meshes) costs_.push_back(cost_of(document, mesh));
  }

  void add(Index index, Index mesh) {
    const Node& node = document_.nodes[index];
    const Copies copies(document_, node);
    if (copies.count() > limits::instances - instances.size()) {
      document_.fail("nodes", index,
                     fmt::format("a scene holds at most {} instances", limits::instances));
    }
    const auto id = static_cast<std::uint32_t>(index + 1);
    for (std::size_t copy = 0; copy < copies.count(); ++copy) {
      // Joints alone place a skinned mesh; its node's transform does not count.
      const glm::dmat4 matrix =
          (node.skin ? glm::dmat4(1) : nodes_[index].world_from_node) * copies.node_from_copy(copy);
      if (can_be_undone(matrix)) {
        instances.push_back(
            {.mesh = shared_mesh(index, mesh), .world_from_object = matrix, .id = id});
      } else if (greatest_stretch(matrix) > 0) {  // a scale of 0 on every axis hides a node
        instances.push_back({.mesh = new_mesh(index, mesh, matrix), .id = id});
      }
    }
  }

  std::vector<MeshPose> meshes;
  std::vector<Instance> instances;

 private:
  std::uint32_t shared_mesh(Index index, Index mesh) {
    const Node& node = document_.nodes[index];
    const glm::dmat4& matrix = nodes_[index].world_from_node;
    // A skinned node's transform still says how triangles wind, and places primitives that have no
    // joints, which then makes the mesh this node's alone.
    const bool skinned = node.skin.has_value();
    const bool alone = skinned && !is_all_skinned(document_.meshes[mesh]);
    const auto [place, is_new] = shared_.try_emplace(
        {mesh, node.skin, skinned && mirrors(matrix), alone ? index + 1 : 0, node.morph_weights});
    if (is_new)
      place->second = new_mesh(index, mesh, skinned ? std::optional(matrix) : std::nullopt);
    return place->second;
  }

  std::uint32_t new_mesh(Index index, Index mesh, const std::optional<glm::dmat4>& applied) {
    const Node& node = document_.nodes[index];
    spend(mesh);
    meshes.push_back({.mesh = mesh,
                      .morph_weights = node.morph_weights,
                      .applied = applied,
                      .mirrored = applied && mirrors(*applied)});
    if (node.skin) {
      const auto [place, is_new] = joints_.try_emplace(*node.skin);
      if (is_new) place->second = joint_matrices(document_, document_.skins[*node.skin], nodes_);
      meshes.back().joints = place->second;
    }
    return static_cast<std::uint32_t>(meshes.size() - 1);
  }

  void spend(Index mesh) {
    spent_.triangles += costs_[mesh].triangles;
    spent_.displacements += costs_[mesh].displacements;
    if (spent_.triangles > limits::triangles) {
      document_.fail("meshes", mesh,
                     fmt::format("a scene holds at most {} triangles", limits::triangles));
    }
    if (spent_.displacements > limits::displacements) {
      document_.fail("meshes", mesh,
                     fmt::format("a scene's vertices times their morph targets come to at most {}",
                                 limits::displacements));
    }
  }

  const Document& document_;
  const std::vector<PlacedNode>& nodes_;
  std::vector<MeshCost> costs_;  // of each of the file's meshes
  MeshCost spent_;
  std::map<Index, std::vector<glm::dmat4>> joints_;  // of each skin in use
  std::map<std::tuple<Index, std::optional<Index>, bool, Index, std::vector<double>>, std::uint32_t>
      shared_;
};

bool has_points_or_lines(const StoredMesh& mesh) {
  return std::ranges::any_of(mesh.primitives, [](const StoredPrimitive& primitive) {
    return primitive.topology < Topology::triangles;
  });
}

}  // namespace

void add_instances(const Document& document, const std::vector<PlacedNode>& nodes,
                   std::uint32_t default_material, const Warn& warn, SceneData& scene) {
  Plan plan(document, nodes);
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const std::optional<Index> mesh = document.nodes[i].mesh;
    if (mesh && nodes[i].in_scene && nodes[i].visible) plan.add(i, *mesh);
  }
  std::vector<PosedMesh> built(plan.meshes.size());
  parallel_for(built.size(), [&](std::size_t i) {
    built[i] = build_mesh(document, plan.meshes[i], default_material);
  });

  std::vector<std::optional<std::uint32_t>> places(built.size());
  bool left_out = false;
  for (std::size_t i = 0; i < built.size(); ++i) {
    left_out = left_out || has_points_or_lines(document.meshes[plan.meshes[i].mesh]);
    if (built[i].mesh.triangles.empty()) continue;
    places[i] = static_cast<std::uint32_t>(scene.meshes.size());
    scene.meshes.push_back(std::move(built[i].mesh));
  }
  for (Instance instance : plan.instances) {
    const std::optional<std::uint32_t> place = places[instance.mesh];
    if (!place) continue;
    instance.world_from_object *= built[instance.mesh].posed_from_stored;
    instance.mesh = *place;
    scene.instances.push_back(instance);
  }
  if (left_out) {
    warn(fmt::format("{}: its points and lines are left out; only triangles are drawn",
                     document.path.string()));
  } else if (scene.instances.empty()) {
    warn(fmt::format("{}: its scene has no triangles", document.path.string()));
  }
}

}  // namespace rayster::gltf
