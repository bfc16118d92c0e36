// The node hierarchy, in one pose.
#pragma once

#include <vector>

#include "rayster/io/gltf/file/document.hpp"

namespace rayster::gltf {

/// Scales, then rotates, then translates. The rotation's length is not 0.
glm::dmat4 matrix_of(const Trs& trs);

struct PlacedNode {
  glm::dmat4 world_from_node{1};
  bool in_scene = false;
  bool visible = true;  ///< it and all its ancestors; a camera works either way
};

/// One for each of the document's nodes.
std::vector<PlacedNode> place_nodes(const Document& document);

}  // namespace rayster::gltf
