// The node hierarchy, in one pose.
#pragma once

#include <optional>
#include <vector>

#include "rayster/io/gltf/file/document.hpp"

namespace rayster::gltf {

/// What an animation can change about a node.
struct NodePose {
  glm::dvec3 translation{0};
  glm::dvec4 rotation{0, 0, 0, 1};  ///< a quaternion as x, y, z, w, of any length but 0
  glm::dvec3 scale{1};
  std::vector<double> morph_weights;  ///< empty: those of its mesh
};

/// Scales, then rotates, then translates.
glm::dmat4 matrix_of(const NodePose& pose);

struct PlacedNode {
  glm::dmat4 world_from_node{1};
  std::vector<double> morph_weights;
  bool in_scene = false;
};

/// Every node, `time` seconds into the animations or else at rest.
std::vector<PlacedNode> place_nodes(const Document& document, std::optional<double> time);

}  // namespace rayster::gltf
