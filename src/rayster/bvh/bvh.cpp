#include "rayster/bvh/bvh.hpp"

#include <algorithm>
#include <memory>
#include <optional>
#include <utility>

#include "rayster/base/parallel.hpp"
#include "rayster/bvh/split.hpp"

namespace rayster::bvh {

namespace {

// A node's children: the part with the largest area is split until there are `width`.
struct Parts {
  explicit Parts(const Range& whole) : ranges{whole} {
    const auto urgency = [](const Range& part) {
      return part.items.size() > width ? part.bounds.half_area() : -1;
    };
    for (; count < width; ++count) {
      Range& largest = *std::ranges::max_element(std::span(ranges).first(count), {}, urgency);
      if (largest.items.size() <= width) break;
      const std::array<Range, 2> halves = split(largest);
      largest = halves[0];
      ranges[count] = halves[1];
    }
  }

  std::array<Range, width> ranges;
  std::uint8_t count = 1;
};

// A node that has its place and is yet to be made.
struct Branch {
  Range range;
  std::uint32_t root = 0;
  int level = 1;
};

// Builds one branch on one thread. Its nodes count from 0, and leave out its root.
struct Builder {
  const Item* first_item = nullptr;
  Node root;
  std::vector<Node> nodes;
  int depth = 0;

  // Appends all that lies below the node, which the caller has a place for.
  Node node_over(const Range& range, int level) {
    if (range.items.size() <= width) {
      depth = std::max(depth, level);
      return {range.bounds.box(), static_cast<std::uint32_t>(range.items.data() - first_item),
              static_cast<std::uint8_t>(range.items.size()), true};
    }
    const Parts parts(range);
    const auto first = static_cast<std::uint32_t>(nodes.size());
    nodes.resize(first + parts.count);
    for (std::uint32_t i = 0; i < parts.count; ++i) {
      const Node child = node_over(parts.ranges[i], level + 1);
      nodes[first + i] = child;
    }
    return {range.bounds.box(), first, parts.count, false};
  }
};

// Makes the top of the BVH a level at a time, each level's nodes side by side, and gives the
// branches below it, which are small enough for a processor's cache.
std::vector<Branch> build_trunk(const Range& whole, std::vector<Node>& nodes) {
  constexpr std::size_t branch_size = 1 << 13;
  std::vector<Branch> branches, level;
  const auto add = [&](const Branch& branch) {
    (branch.range.items.size() <= branch_size ? branches : level).push_back(branch);
    nodes.emplace_back();
  };
  for (add({whole}); !level.empty();) {
    const std::vector<Branch> parents = std::exchange(level, {});
    std::vector<std::optional<Parts>> children(parents.size());
    parallel_for(parents.size(), [&](std::size_t i) { children[i].emplace(parents[i].range); });
    for (std::size_t i = 0; i < parents.size(); ++i) {
      const auto first = static_cast<std::uint32_t>(nodes.size());
      nodes[parents[i].root] = {parents[i].range.bounds.box(), first, children[i]->count, false};
      for (std::uint32_t k = 0; k < children[i]->count; ++k) {
        add({children[i]->ranges[k], first + k, parents[i].level + 1});
      }
    }
  }
  return branches;
}

}  // namespace

Bvh build(std::size_t count, const std::function<FloatBox(std::uint32_t)>& box_of) {
  if (count == 0) return {};
  auto items = std::make_unique_for_overwrite<Item[]>(count);
  constexpr std::size_t run = 1 << 14;
  parallel_for((count + run - 1) / run, [&](std::size_t part) {
    for (std::uint32_t i = part * run; i < std::min((part + 1) * run, count); ++i) {
      items[i] = Item::of(box_of(i), i);
    }
  });

  Bvh hierarchy;
  hierarchy.order.resize(count);
  const std::vector<Branch> branches =
      build_trunk(measured({items.get(), count}, 0), hierarchy.nodes);
  std::vector<Builder> builders(branches.size(), {items.get()});
  parallel_for(branches.size(), [&](std::size_t i) {
    const Range& range = branches[i].range;
    builders[i].nodes.reserve(range.items.size() / 2);
    builders[i].root = builders[i].node_over(range, branches[i].level);
    std::ranges::transform(
        range.items, hierarchy.order.begin() + (range.items.data() - items.get()), &Item::index);
  });
  items.reset();

  std::size_t total = hierarchy.nodes.size();
  for (const Builder& builder : builders) total += builder.nodes.size();
  hierarchy.nodes.reserve(total);
  for (std::size_t i = 0; i < builders.size(); ++i) {
    const Builder builder = std::move(builders[i]);
    const auto moved = [offset = static_cast<std::uint32_t>(hierarchy.nodes.size())](Node node) {
      if (!node.leaf) node.first += offset;
      return node;
    };
    hierarchy.nodes[branches[i].root] = moved(builder.root);
    for (const Node& node : builder.nodes) hierarchy.nodes.push_back(moved(node));
    hierarchy.depth = std::max(hierarchy.depth, builder.depth);
  }
  return hierarchy;
}

Bvh build(std::span<const FloatBox> boxes) {
  return build(boxes.size(), [&](std::uint32_t i) { return boxes[i]; });
}

}  // namespace rayster::bvh
