// A BVH's nodes as node.glsl reads them.
#pragma once

#include <functional>

#include "bvh/layout.h"
#include "rayster/bvh/bvh.hpp"

namespace rayster {

/// The box in floats, with room for the rounding of its own corners and of the rays that test it.
/// `conditioning` is how much a transform on the way magnifies that rounding.
FloatBox padded(const Box& box, double conditioning = 1);

/// A BVH, and the links that its first node and the first item in its order get.
struct PlacedBvh {
  const bvh::Bvh& hierarchy;
  std::uint32_t first_node = 0;
  std::uint32_t first_item = 0;
  std::function<FloatBox(std::uint32_t)> item_box;
};

/// Each child's box on the node's grid holds its padded true one.
gpu::Node packed_node(const PlacedBvh& placed, std::size_t index);

}  // namespace rayster
