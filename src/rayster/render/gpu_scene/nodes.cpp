#include "rayster/render/gpu_scene/nodes.hpp"

#include <algorithm>
#include <bit>

namespace rayster {

FloatBox padded(const Box& box, double conditioning) {
  const double padding = gpu::BOX_PADDING * conditioning * largest(box.reach());
  return {box.low - padding, box.high + padding};
}

gpu::Node packed_node(const PlacedBvh& placed, std::size_t index) {
  const bvh::Node& node = placed.hierarchy.nodes[index];
  std::array<FloatBox, bvh::width> boxes;
  for (std::uint32_t slot = 0; slot < node.count; ++slot) {
    boxes[slot] = node.leaf ? placed.item_box(placed.hierarchy.order[node.first + slot])
                            : placed.hierarchy.nodes[node.first + slot].box;
  }
  const double padding = gpu::BOX_PADDING * largest(node.box.reach());
  gpu::Node packed{.origin = glm::dvec3(node.box.low) - 2 * padding,
                   .first_child = node.first + (node.leaf ? placed.first_item : placed.first_node),
                   .children = node.count};
  for (int axis = 0; axis < 3; ++axis) {
    // The next power of two above a 255th of the box, and never a denormal.
    const double origin = packed.origin[axis];
    const auto least_step = static_cast<float>((node.box.high[axis] + padding - origin) / 255);
    const std::uint32_t exponent = (std::bit_cast<std::uint32_t>(least_step) >> 23) + 1;
    const double per_step = 1.0 / std::bit_cast<float>(exponent << 23);
    packed.steps |= exponent << 8 * axis;
    for (std::uint32_t slot = 0; slot < node.count; ++slot) {
      const double low = (boxes[slot].low[axis] - padding - origin) * per_step;
      const double high = (boxes[slot].high[axis] + padding - origin) * per_step;
      packed.low[axis] |= static_cast<std::uint32_t>(low) << 8 * slot;
      packed.high[axis] |= (static_cast<std::uint32_t>(high) + 1) << 8 * slot;
    }
  }
  return packed;
}

}  // namespace rayster
