// A binary bounding volume hierarchy over boxes, split by the binned surface area heuristic
// (Wald 2007). The same builder makes each mesh's tree and the tree over the instances.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "rayster/scene/box.hpp"

namespace rayster::bvh {

/// No leaf lies deeper, whatever the input, so a traversal stack of this size is enough.
inline constexpr int max_depth = 48;

/// An inner node, or a leaf: a run of Tree::order.
struct Child {
  FloatBox box;
  std::uint32_t index = 0;  ///< into Tree::nodes, or of a leaf's first item in Tree::order
  std::uint32_t count = 0;  ///< of a leaf's items; 0 for an inner node
};

/// A node holds its children's boxes, so that one visit decides about both.
using Node = std::array<Child, 2>;

struct Tree {
  Child root;                        ///< its box is empty if there are no items
  std::vector<Node> nodes;           ///< each before its children
  std::vector<std::uint32_t> order;  ///< the items, leaf by leaf
  int depth = 0;                     ///< the most inner nodes above any leaf
};

/// `boxes` must be finite and not empty. The tree does not depend on the number of threads.
Tree build(std::span<const FloatBox> boxes, std::uint32_t leaf_size);

}  // namespace rayster::bvh
