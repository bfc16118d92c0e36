// A four-wide bounding volume hierarchy (BVH), split by the binned surface area heuristic (SAH)
// (Wald 2007). The same builder makes each mesh's BLAS and the TLAS over the instances.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "rayster/scene/box.hpp"

namespace rayster::bvh {

inline constexpr int width = 4;

/// No BVH is deeper, whatever the input, so a traversal stack of this size is enough.
inline constexpr int max_depth = 48;

/// Its children lie side by side, and are all nodes or, in a leaf, all items.
struct Node {
  FloatBox box;
  std::uint32_t first = 0;  ///< into Bvh::nodes, or from a leaf into Bvh::order
  std::uint8_t count = 0;   ///< from 1 to `width`
  bool leaf = false;
};

struct Bvh {
  std::vector<Node> nodes;           ///< each before its children; none if there are no items
  std::vector<std::uint32_t> order;  ///< the items, leaf by leaf
  int depth = 0;                     ///< the most nodes above any item
};

/// `boxes` must be finite and not empty. The BVH does not depend on the number of threads, and has
/// fewer than twice as many nodes as items.
Bvh build(std::span<const FloatBox> boxes);
/// The same, with no array of boxes. `box_of` is called once for each item, from several threads.
Bvh build(std::size_t count, const std::function<FloatBox(std::uint32_t)>& box_of);

}  // namespace rayster::bvh
