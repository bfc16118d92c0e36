#include "rayster/io/gltf/geometry/nodes.hpp"

#include <algorithm>
#include <cstdint>

#include <glm/gtc/quaternion.hpp>

#include "rayster/base/limits.hpp"

namespace rayster::gltf {

namespace {

constexpr Index no_parent = SIZE_MAX;

glm::dmat4 parent_from_node(const Document& document, Index index) {
  const Node& node = document.nodes[index];
  if (!node.matrix) {
    if (!std::isnormal(glm::length(node.trs.rotation))) {
      document.fail("nodes", index, "its rotation is a quaternion of length 0");
    }
    return matrix_of(node.trs);
  }
  glm::dmat4 matrix = *node.matrix;
  if (matrix == glm::dmat4(0)) matrix[3].w = 1;  // some exporters hide a node so
  const glm::dvec4 last_row(matrix[0].w, matrix[1].w, matrix[2].w, matrix[3].w);
  if (glm::distance(last_row, {0, 0, 0, 1}) > 1e-5) {
    document.fail("nodes", index,
                  "its matrix, listed column by column, must have 0 0 0 1 as its last row");
  }
  if (glm::determinant(glm::dmat3(matrix)) == 0) {
    document.repairs.note(
        fmt::format("{}: nodes[{}]: its matrix is singular, which flattens or hides it",
                    document.path.string(), index));
  }
  for (int column = 0; column < 4; ++column) matrix[column].w = column == 3 ? 1 : 0;
  return matrix;
}

std::vector<Index> parents_of(const Document& document) {
  std::vector<Index> parents(document.nodes.size(), no_parent);
  for (Index parent = 0; parent < parents.size(); ++parent) {
    for (const Index child : document.nodes[parent].children) {
      if (parents[child] != no_parent) {
        document.fail("nodes", child,
                      fmt::format("it is a child of both nodes[{}] and nodes[{}], which makes a "
                                  "cycle or a second parent",
                                  parents[child], parent));
      }
      parents[child] = parent;
    }
  }
  return parents;
}

// Parents come before their children. There is no recursion, so any depth will do.
std::vector<Index> from_the_roots(const Document& document, const std::vector<Index>& parents) {
  std::vector<Index> order;
  for (Index node = 0; node < parents.size(); ++node) {
    if (parents[node] == no_parent) order.push_back(node);
  }
  std::vector<bool> reached(parents.size());
  for (std::size_t i = 0; i < order.size(); ++i) {
    reached[order[i]] = true;
    std::ranges::copy(document.nodes[order[i]].children, std::back_inserter(order));
  }
  if (order.size() < parents.size()) {
    // What no root reaches hangs from a cycle, which enough steps upward must enter.
    Index node = std::find(reached.begin(), reached.end(), false) - reached.begin();
    for (std::size_t step = 0; step < parents.size(); ++step) node = parents[node];
    document.fail("nodes", node, "it is its own ancestor: the nodes form a cycle");
  }
  return order;
}

}  // namespace

glm::dmat4 matrix_of(const Trs& trs) {
  const glm::dvec4 q = glm::normalize(trs.rotation);
  glm::dmat4 matrix = glm::mat4_cast(glm::dquat(q.w, q.x, q.y, q.z));
  for (int axis = 0; axis < 3; ++axis) matrix[axis] *= trs.scale[axis];
  matrix[3] = {trs.translation, 1};
  return matrix;
}

std::vector<PlacedNode> place_nodes(const Document& document) {
  // A file without scenes shows all its nodes.
  std::vector<PlacedNode> nodes(document.nodes.size(), {.in_scene = !document.roots});
  if (document.roots) {
    for (const Index root : *document.roots) nodes[root].in_scene = true;
  }
  const std::vector<Index> parents = parents_of(document);
  for (const Index index : from_the_roots(document, parents)) {
    PlacedNode& node = nodes[index];
    node.world_from_node = parent_from_node(document, index);
    node.visible = document.nodes[index].visible;
    if (parents[index] == no_parent) continue;
    const PlacedNode& parent = nodes[parents[index]];
    node.world_from_node = parent.world_from_node * node.world_from_node;
    node.in_scene = node.in_scene || parent.in_scene;
    node.visible = node.visible && parent.visible;
    if (largest(absolute(node.world_from_node) * glm::dvec4(1)) > limits::coordinate) {
      document.fail("nodes", index,
                    fmt::format("with its ancestors, it scales or moves by more than {:g}",
                                limits::coordinate));
    }
  }
  return nodes;
}

}  // namespace rayster::gltf
