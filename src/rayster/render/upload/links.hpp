// A tree's nodes as traverse.glsl reads them.
#pragma once

#include "rayster/bvh/bvh.hpp"
#include "shared.h"

namespace rayster {

inline int leaf_link(std::uint32_t first, std::uint32_t count) {
  return ~static_cast<int>(first * gpu::LEAF_STRIDE + count - 1);
}

/// The box in floats, with room for the rounding of its own corners and of the rays that test it.
/// `conditioning` is how much a transform on the way magnifies that rounding.
inline FloatBox padded(const Box& box, double conditioning = 1) {
  const double padding = gpu::BOX_PADDING * conditioning * largest(box.reach());
  return {box.low - padding, box.high + padding};
}

}  // namespace rayster
