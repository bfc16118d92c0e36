#include "rayster/bvh/bvh.hpp"

#include <algorithm>
#include <bit>
#include <limits>

#include "rayster/base/parallel.hpp"

namespace rayster::bvh {

namespace {

// x, y, z and a spare lane, which GCC and Clang keep in one SIMD register on any processor.
using Lanes = float __attribute__((vector_size(16)));
using IntLanes = int __attribute__((vector_size(16)));

struct Bounds {
  static constexpr float huge = std::numeric_limits<float>::max();
  Lanes low{huge, huge, huge, huge};
  Lanes high{-huge, -huge, -huge, -huge};

  void grow(Lanes other_low, Lanes other_high) {
    low = low < other_low ? low : other_low;
    high = high > other_high ? high : other_high;
  }
  void grow(const Bounds& other) { grow(other.low, other.high); }
  float half_area() const {
    const Lanes side = high - low;
    return side[0] * side[1] + side[1] * side[2] + side[2] * side[0];
  }
  FloatBox box() const { return {{low[0], low[1], low[2]}, {high[0], high[1], high[2]}}; }
};

// Items are moved about whole, so that each pass over a range reads memory in order.
struct Item {
  glm::vec3 low;
  std::uint32_t index;
  glm::vec3 high;

  Bounds bounds() const {
    return {Lanes{low.x, low.y, low.z, 0}, Lanes{high.x, high.y, high.z, 0}};
  }
  // Twice the centre: only its order matters.
  Lanes center() const { return bounds().low + bounds().high; }
};

struct Range {
  std::span<Item> items;
  Bounds bounds;
  Bounds centers;
  int depth = 0;  // in splits, of which a node takes at least one

  void include(const Item& item) {
    bounds.grow(item.bounds());
    centers.grow(item.center(), item.center());
  }
};

Range measured(std::span<Item> items, int depth) {
  Range range{.items = items, .depth = depth};
  for (const Item& item : items) range.include(item);
  return range;
}

constexpr int most_bins = 16;

// Sorts a range's centres into equal slices along all three axes at once.
struct Binner {
  explicit Binner(const Range& range)
      : count(static_cast<int>(std::min<std::size_t>(most_bins, range.items.size()))),
        start(range.centers.low) {
    const Lanes extent = range.centers.high - range.centers.low;
    scale = extent > 1e-30F ? 0.9999F * static_cast<float>(count) / extent : Lanes{};
  }
  IntLanes bins(const Item& item) const {
    return __builtin_convertvector((item.center() - start) * scale, IntLanes);
  }

  int count;
  Lanes start;
  Lanes scale{};
};

// Bins below `bin` on `axis` go left. The cost is the sum of each side's area times its items.
struct Plane {
  int axis = -1;
  int bin = 0;
  float cost = std::numeric_limits<float>::max();
};

Plane best_sah_plane(const Range& range, const Binner& binner) {
  std::array<std::array<Bounds, most_bins>, 3> bounds;
  std::array<std::array<std::uint32_t, most_bins>, 3> counts{};
  for (const Item& item : range.items) {
    const IntLanes bins = binner.bins(item);
    for (int axis = 0; axis < 3; ++axis) {
      bounds[axis][bins[axis]].grow(item.bounds());
      ++counts[axis][bins[axis]];
    }
  }
  Plane best;
  for (int axis = 0; axis < 3; ++axis) {
    if (binner.scale[axis] == 0) continue;  // else the first and the last bin hold something
    std::array<float, most_bins> right_cost;
    Bounds right, left;
    std::uint32_t right_count = 0, left_count = 0;
    for (int bin = binner.count - 1; bin > 0; --bin) {
      right.grow(bounds[axis][bin]);
      right_count += counts[axis][bin];
      right_cost[bin] = right.half_area() * static_cast<float>(right_count);
    }
    for (int bin = 1; bin < binner.count; ++bin) {
      left.grow(bounds[axis][bin - 1]);
      left_count += counts[axis][bin - 1];
      const float cost = left.half_area() * static_cast<float>(left_count) + right_cost[bin];
      if (cost < best.cost) best = {axis, bin, cost};
    }
  }
  return best;
}

std::array<Range, 2> split_in_the_middle(const Range& range) {
  const Lanes extent = range.centers.high - range.centers.low;
  const int wider = extent[1] > extent[0] ? 1 : 0;
  const int axis = extent[2] > extent[wider] ? 2 : wider;
  const std::size_t half = range.items.size() / 2;
  std::ranges::nth_element(range.items, range.items.begin() + half, {},
                           [&](const Item& item) { return item.center()[axis]; });
  return {measured(range.items.first(half), range.depth + 1),
          measured(range.items.subspan(half), range.depth + 1)};
}

std::array<Range, 2> split(const Range& range) {
  // Halving reaches single items in this many levels. Near the depth limit, nothing else will do.
  const auto levels = static_cast<int>(std::bit_width(range.items.size() - 1));
  if (range.depth + levels + 1 >= max_depth) return split_in_the_middle(range);
  const Binner binner(range);
  const Plane plane = best_sah_plane(range, binner);
  if (plane.axis < 0) return split_in_the_middle(range);

  // Swapping always, rather than on a condition, spares a branch that cannot be predicted.
  std::size_t left = 0;
  for (Item& item : range.items) {
    const bool goes_left = binner.bins(item)[plane.axis] < plane.bin;
    std::swap(item, range.items[left]);
    left += goes_left ? 1 : 0;
  }
  return {measured(range.items.first(left), range.depth + 1),
          measured(range.items.subspan(left), range.depth + 1)};
}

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

// A subtree that is left for a thread of its own.
struct Branch {
  Range range;
  std::uint32_t root = 0;
  int level = 0;
};

struct Builder {
  const Item* first_item = nullptr;
  std::size_t branch_size = 0;  // ranges this small become branches
  std::vector<Node> nodes;
  std::vector<Branch> branches;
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
      if (parts.ranges[i].items.size() <= branch_size) {
        branches.push_back({parts.ranges[i], first + i, level + 1});
      } else {
        const Node child = node_over(parts.ranges[i], level + 1);
        nodes[first + i] = child;
      }
    }
    return {range.bounds.box(), first, parts.count, false};
  }
};

// Builds the branches side by side, then appends them in order.
void finish_branches(Builder& trunk) {
  std::vector<Builder> builders(trunk.branches.size(), {trunk.first_item});
  std::vector<Node> roots(builders.size());
  parallel_for(builders.size(), [&](std::size_t i) {
    roots[i] = builders[i].node_over(trunk.branches[i].range, trunk.branches[i].level);
  });

  std::size_t total = trunk.nodes.size();
  for (const Builder& builder : builders) total += builder.nodes.size();
  trunk.nodes.reserve(total);
  for (std::size_t i = 0; i < builders.size(); ++i) {
    const Builder builder = std::move(builders[i]);
    const auto moved = [offset = static_cast<std::uint32_t>(trunk.nodes.size())](Node node) {
      if (!node.leaf) node.first += offset;
      return node;
    };
    trunk.nodes[trunk.branches[i].root] = moved(roots[i]);
    for (const Node& node : builder.nodes) trunk.nodes.push_back(moved(node));
    trunk.depth = std::max(trunk.depth, builder.depth);
  }
}

}  // namespace

Bvh build(std::span<const FloatBox> boxes) {
  if (boxes.empty()) return {};
  std::vector<Item> items;
  items.reserve(boxes.size());
  for (std::uint32_t i = 0; i < boxes.size(); ++i) {
    items.push_back({boxes[i].low, i, boxes[i].high});
  }

  constexpr std::size_t worth_threads = 20'000;
  Builder trunk{items.data(), items.size() < worth_threads ? 0 : items.size() / 3, {Node{}}};
  const Node root = trunk.node_over(measured(items, 0), 1);
  trunk.nodes[0] = root;
  finish_branches(trunk);
  Bvh hierarchy{.nodes = std::move(trunk.nodes), .depth = trunk.depth};
  hierarchy.order.reserve(items.size());
  for (const Item& item : items) hierarchy.order.push_back(item.index);
  return hierarchy;
}

}  // namespace rayster::bvh
