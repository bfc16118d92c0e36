#include "rayster/bvh/bvh.hpp"

#include <algorithm>

#include <doctest/doctest.h>

#include "rayster/render/gpu_scene/nodes.hpp"
#include "support/random.hpp"

namespace rayster::test {

namespace {

// Walks the whole BVH, and counts what a traversal relies on and does not find.
struct Audit {
  const bvh::Bvh& hierarchy;
  const std::vector<FloatBox>& boxes;
  std::vector<int> visits = std::vector<int>(boxes.size());
  int faults = 0, depth = 0;
  double area = 0;  // of all inner nodes: what the surface area heuristic keeps small

  void require_inside(const FloatBox& inner, const FloatBox& outer) {
    faults += glm::min(inner.low, outer.low) != outer.low ||
              glm::max(inner.high, outer.high) != outer.high;
  }
  void walk(const bvh::Node& node, int level) {
    depth = std::max(depth, level);
    faults += node.count < 1 || node.count > bvh::width;
    const glm::dvec3 side = node.box.extent();
    if (!node.leaf) area += side.x * side.y + side.y * side.z + side.z * side.x;
    for (std::uint32_t i = node.first; i < node.first + node.count; ++i) {
      require_inside(node.leaf ? boxes[hierarchy.order[i]] : hierarchy.nodes[i].box, node.box);
      if (node.leaf) {
        ++visits[hierarchy.order[i]];
      } else {
        walk(hierarchy.nodes[i], level + 1);
      }
    }
  }
};

double checked_area(const std::vector<FloatBox>& boxes) {
  const bvh::Bvh hierarchy = bvh::build(boxes);
  Audit audit{hierarchy, boxes};
  audit.walk(hierarchy.nodes[0], 1);
  CHECK(hierarchy.nodes.size() < 2 * boxes.size());
  CHECK(audit.faults == 0);
  CHECK(std::ranges::count(audit.visits, 1) == std::ssize(boxes));
  CHECK(audit.depth == hierarchy.depth);
  CHECK(hierarchy.depth <= bvh::max_depth);
  return audit.area;
}

}  // namespace

TEST_SUITE_BEGIN("no GL");

TEST_CASE("each item is in one leaf, inside all the boxes above it") {
  Random random(1);
  for (const int count : {1, 4, 5, 1000, 50'000}) {
    std::vector<FloatBox> boxes(count);
    for (FloatBox& box : boxes) {
      box.grow(glm::vec3(random.point(0.5)));
      box.grow(box.low + glm::vec3(random.point(1e-3)));
    }
    // Halving a unit cube in turn along each axis gives the nodes of level k an area of at most
    // 3.2 * 2^(k/3) in all. A BVH that ignores space has 3 * 2^k.
    const double levels = std::max(std::log2(count / 2.0), 1.0);
    CHECK(checked_area(boxes) < 3.2 * std::exp2(levels / 3) / (std::cbrt(2) - 1));
  }
}

TEST_CASE("a box on its node's grid holds the true one, and is at most a step larger") {
  Random random(2);
  for (int round = 0; round < 200; ++round) {
    const glm::dvec3 center = random.point(random.log_uniform(1e-6, 1e9));
    const glm::dvec3 spread(random.log_uniform(1e-9, 1e6), round % 2, random.log_uniform(1e-3, 10));
    std::vector<FloatBox> boxes(1 + round % 4);
    for (FloatBox& box : boxes) {
      for (int i = 0; i < 2; ++i) box.grow(glm::vec3(center + spread * random.point()));
    }
    const bvh::Bvh hierarchy = bvh::build(boxes);
    const gpu::Node node =
        packed_node({hierarchy, 0, 0, [&](std::uint32_t i) { return boxes[i]; }}, 0);
    const double padding = gpu::BOX_PADDING * largest(hierarchy.nodes[0].box.reach());
    for (std::size_t i = 0; i < 3 * boxes.size(); ++i) {
      const int axis = static_cast<int>(i % 3), slot = static_cast<int>(i / 3);
      const double step = std::exp2(static_cast<int>(node.steps >> 8 * axis & 255) - 127);
      const auto plane = [&](glm::uint bytes) {
        return node.origin[axis] + step * (bytes >> 8 * slot & 255);
      };
      const FloatBox& box = boxes[hierarchy.order[slot]];
      for (const double margin :
           {box.low[axis] - plane(node.low[axis]), plane(node.high[axis]) - box.high[axis]}) {
        CHECK(margin >= padding);
        CHECK(margin <= padding + step);
      }
    }
  }
}

TEST_CASE("the depth is bounded for items that coincide or grow without end") {
  checked_area(std::vector<FloatBox>(10'000, {glm::vec3(1), glm::vec3(2)}));
  std::vector<FloatBox> growing;
  for (int i = 0; i < 3000; ++i) {
    const glm::vec3 place(std::exp2(static_cast<float>(i % 150) - 100), 0, 0);
    growing.push_back({place, 1.5F * place});
  }
  checked_area(growing);
}

TEST_SUITE_END();

}  // namespace rayster::test
