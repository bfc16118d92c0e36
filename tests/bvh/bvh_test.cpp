#include "rayster/bvh/bvh.hpp"

#include <algorithm>

#include <doctest/doctest.h>

#include "support/random.hpp"

namespace rayster::test {

namespace {

// Walks the whole tree, and counts what a traversal relies on and does not find.
struct Audit {
  const bvh::Tree& tree;
  const std::vector<FloatBox>& boxes;
  std::vector<int> visits = std::vector<int>(boxes.size());
  int faults = 0, depth = 0;
  double area = 0;  // of all inner nodes: what the surface area heuristic keeps small

  void require_inside(const FloatBox& inner, const FloatBox& outer) {
    faults += glm::min(inner.low, outer.low) != outer.low ||
              glm::max(inner.high, outer.high) != outer.high;
  }
  void walk(const bvh::Child& child, int level) {
    depth = std::max(depth, level);
    for (std::uint32_t i = 0; i < child.count; ++i) {
      ++visits[tree.order[child.index + i]];
      require_inside(boxes[tree.order[child.index + i]], child.box);
    }
    if (child.count > 0) return;
    const glm::dvec3 side = child.box.extent();
    area += side.x * side.y + side.y * side.z + side.z * side.x;
    for (const bvh::Child& below : tree.nodes[child.index]) {
      require_inside(below.box, child.box);
      walk(below, level + 1);
    }
  }
};

double checked_area(const std::vector<FloatBox>& boxes) {
  const bvh::Tree tree = bvh::build(boxes, 4);
  Audit audit{tree, boxes};
  audit.walk(tree.root, 0);
  CHECK(audit.faults == 0);
  CHECK(std::ranges::count(audit.visits, 1) == std::ssize(boxes));
  CHECK(audit.depth == tree.depth);
  CHECK(tree.depth <= bvh::max_depth);
  return audit.area;
}

}  // namespace

TEST_CASE("each item is in one leaf, inside all the boxes above it") {
  Random random(1);
  for (const int count : {1, 4, 5, 1000, 50'000}) {
    std::vector<FloatBox> boxes(count);
    for (FloatBox& box : boxes) {
      box.grow(glm::vec3(random.point(0.5)));
      box.grow(box.low + glm::vec3(random.point(1e-3)));
    }
    // Halving a unit cube in turn along each axis gives the nodes of level k an area of at most
    // 3.2 * 2^(k/3) in all. A tree that ignores space has 3 * 2^k.
    const double levels = std::max(std::log2(count / 2.0), 1.0);
    CHECK(checked_area(boxes) < 3.2 * std::exp2(levels / 3) / (std::cbrt(2) - 1));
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

}  // namespace rayster::test
