#include "rayster/io/gltf/geometry/nodes.hpp"

#include <algorithm>

#include <glm/gtc/quaternion.hpp>
#include <glm/gtc/type_ptr.hpp>

#include "rayster/base/limits.hpp"
#include "rayster/io/gltf/animation.hpp"

namespace rayster::gltf {

namespace {

constexpr int no_parent = -1;

NodePose rest_pose(const Document& document, std::size_t index) {
  const tinygltf::Node& node = document.model.nodes[index];
  NodePose pose{.morph_weights = node.weights};
  if (!node.translation.empty()) pose.translation = glm::make_vec3(node.translation.data());
  if (!node.rotation.empty()) pose.rotation = glm::make_vec4(node.rotation.data());
  if (!node.scale.empty()) pose.scale = glm::make_vec3(node.scale.data());
  return pose;
}

glm::dmat4 parent_from_node(const Document& document, std::size_t index, const NodePose& pose) {
  const std::vector<double>& numbers = document.model.nodes[index].matrix;
  if (numbers.empty()) {
    if (!std::isnormal(glm::length(pose.rotation))) {
      document.fail("nodes", index, "its rotation is a quaternion of length 0");
    }
    return matrix_of(pose);
  }
  glm::dmat4 matrix = glm::make_mat4(numbers.data());
  const glm::dvec4 last_row(matrix[0].w, matrix[1].w, matrix[2].w, matrix[3].w);
  if (glm::distance(last_row, {0, 0, 0, 1}) > 1e-5) {
    document.fail("nodes", index,
                  "its matrix, listed column by column, must have 0 0 0 1 as its last row");
  }
  if (glm::determinant(glm::dmat3(matrix)) == 0)
    document.fail("nodes", index, "its matrix is singular");
  for (int column = 0; column < 4; ++column) matrix[column].w = column == 3 ? 1 : 0;
  return matrix;
}

std::vector<int> parents_of(const Document& document) {
  std::vector<int> parents(document.model.nodes.size(), no_parent);
  for (int parent = 0; parent < std::ssize(parents); ++parent) {
    for (const int child : document.model.nodes[parent].children) {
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
std::vector<int> from_the_roots(const Document& document, const std::vector<int>& parents) {
  std::vector<int> order;
  for (int node = 0; node < std::ssize(parents); ++node) {
    if (parents[node] == no_parent) order.push_back(node);
  }
  std::vector<bool> reached(parents.size());
  for (std::size_t i = 0; i < order.size(); ++i) {
    reached[order[i]] = true;
    const std::vector<int>& children = document.model.nodes[order[i]].children;
    order.insert(order.end(), children.begin(), children.end());
  }
  if (order.size() < parents.size()) {
    // What no root reaches hangs from a cycle, which enough steps upward must enter.
    auto node = std::find(reached.begin(), reached.end(), false) - reached.begin();
    for (std::size_t step = 0; step < parents.size(); ++step) node = parents[node];
    document.fail("nodes", node, "it is its own ancestor: the nodes form a cycle");
  }
  return order;
}

}  // namespace

glm::dmat4 matrix_of(const NodePose& pose) {
  const glm::dvec4 q = glm::normalize(pose.rotation);
  glm::dmat4 matrix = glm::mat4_cast(glm::dquat(q.w, q.x, q.y, q.z));
  for (int axis = 0; axis < 3; ++axis) matrix[axis] *= pose.scale[axis];
  matrix[3] = {pose.translation, 1};
  return matrix;
}

std::vector<PlacedNode> place_nodes(const Document& document, std::optional<double> time) {
  const tinygltf::Model& model = document.model;
  std::vector<NodePose> poses;
  for (std::size_t i = 0; i < model.nodes.size(); ++i) poses.push_back(rest_pose(document, i));
  if (time) animate(document, *time, poses);

  // A file without scenes shows all its nodes.
  std::vector<PlacedNode> nodes(poses.size(), {.in_scene = model.scenes.empty()});
  if (!model.scenes.empty()) {
    for (const int root : model.scenes[std::max(model.defaultScene, 0)].nodes)
      nodes[root].in_scene = true;
  }
  const std::vector<int> parents = parents_of(document);
  for (const int index : from_the_roots(document, parents)) {
    PlacedNode& node = nodes[index];
    node.world_from_node = parent_from_node(document, index, poses[index]);
    node.morph_weights = std::move(poses[index].morph_weights);
    if (parents[index] == no_parent) continue;
    const PlacedNode& parent = nodes[parents[index]];
    node.world_from_node = parent.world_from_node * node.world_from_node;
    node.in_scene = node.in_scene || parent.in_scene;
    if (largest(absolute(node.world_from_node) * glm::dvec4(1)) > limits::coordinate) {
      document.fail("nodes", index,
                    fmt::format("with its ancestors, it scales or moves by more than {:g}",
                                limits::coordinate));
    }
  }
  return nodes;
}

}  // namespace rayster::gltf
