#include "rayster/bvh/split.hpp"

#include <algorithm>

#include "rayster/bvh/bvh.hpp"

namespace rayster::bvh {

namespace {

using IntLanes = int __attribute__((vector_size(16)));

constexpr int most_bins = 16;

// Sorts a range's centres into equal slices along all three axes at once. A small range gets few,
// since there the slices cost more than the items.
struct Binner {
  explicit Binner(const Range& range)
      : count(static_cast<int>(std::min<std::size_t>(most_bins, 4 + range.items.size() / 8))),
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

// The half areas of three boxes, in one go.
Lanes half_areas(const std::array<Bounds, 3>& boxes) {
  const Lanes a = boxes[0].high - boxes[0].low, b = boxes[1].high - boxes[1].low;
  const Lanes c = boxes[2].high - boxes[2].low;
  const Lanes x{a[0], b[0], c[0], c[0]}, y{a[1], b[1], c[1], c[1]}, z{a[2], b[2], c[2], c[2]};
  return x * (y + z) + y * z;
}

// One slice, or a run of them, along each axis.
struct Bin {
  std::array<Bounds, 3> bounds;
  IntLanes counts;

  static Bin none() { return {{Bounds::none(), Bounds::none(), Bounds::none()}, IntLanes{}}; }
  void grow(const Bin& other) {
    for (int axis = 0; axis < 3; ++axis) bounds[axis].grow(other.bounds[axis]);
    counts += other.counts;
  }
  Lanes cost() const { return half_areas(bounds) * __builtin_convertvector(counts, Lanes); }
};

// Bins below `bin` on `axis` go left.
struct Plane {
  int axis = -1;
  int bin = 0;
};

// Where the sum of each side's area times its items is least.
Plane best_sah_plane(const Range& range, const Binner& binner) {
  std::array<Bin, most_bins> bins;
  std::fill_n(bins.begin(), binner.count, Bin::none());
  for (const Item item : range.items) {
    const IntLanes place = binner.bins(item);
    for (int axis = 0; axis < 3; ++axis) {
      bins[place[axis]].bounds[axis].grow(item);
      ++bins[place[axis]].counts[axis];
    }
  }
  std::array<Lanes, most_bins> right_cost;
  Bin right = Bin::none(), left = Bin::none();
  for (int bin = binner.count - 1; bin > 0; --bin) {
    right.grow(bins[bin]);
    right_cost[bin] = right.cost();
  }
  Lanes least = Bounds::none().low;
  IntLanes best{};
  for (int bin = 1; bin < binner.count; ++bin) {
    left.grow(bins[bin - 1]);
    const Lanes cost = left.cost() + right_cost[bin];
    best = cost < least ? IntLanes{} + bin : best;
    least = cost < least ? cost : least;
  }
  // Along an axis with a scale, the first and the last bin hold something.
  Plane plane;
  for (int axis = 0; axis < 3; ++axis) {
    if (binner.scale[axis] == 0 || best[axis] == 0) continue;
    if (plane.axis < 0 || least[axis] < least[plane.axis]) plane = {axis, best[axis]};
  }
  return plane;
}

std::array<Range, 2> halves_of(const Range& range, std::size_t left) {
  return {measured(range.items.first(left), range.depth + 1),
          measured(range.items.subspan(left), range.depth + 1)};
}

std::array<Range, 2> split_in_the_middle(const Range& range) {
  const Lanes extent = range.centers.high - range.centers.low;
  const int wider = extent[1] > extent[0] ? 1 : 0;
  const int axis = extent[2] > extent[wider] ? 2 : wider;
  const std::size_t half = range.items.size() / 2;
  std::ranges::nth_element(range.items, range.items.begin() + half, {},
                           [&](const Item& item) { return item.center()[axis]; });
  return halves_of(range, half);
}

// Swapping always, rather than on a condition, spares a branch that cannot be predicted.
template <int axis>
std::size_t partition_along(std::span<Item> items, const Binner binner, int bin) {
  std::size_t left = 0;
  for (Item& place : items) {
    const Item item = place;
    place = items[left];
    items[left] = item;
    left += binner.bins(item)[axis] < bin ? 1 : 0;
  }
  return left;
}

}  // namespace

Range measured(std::span<Item> items, int depth) {
  Bounds bounds = Bounds::none(), centers = Bounds::none();
  for (const Item& item : items) {
    bounds.grow(item);
    centers.grow({item.center(), item.center()});
  }
  return {items, bounds, centers, depth};
}

std::array<Range, 2> split(const Range& range) {
  // Halving reaches single items in this many levels. Near the depth limit, nothing else will do.
  const auto levels = static_cast<int>(std::bit_width(range.items.size() - 1));
  if (range.depth + levels + 1 >= max_depth) return split_in_the_middle(range);
  const Binner binner(range);
  const Plane plane = best_sah_plane(range, binner);
  if (plane.axis < 0) return split_in_the_middle(range);
  constexpr std::array partitions{partition_along<0>, partition_along<1>, partition_along<2>};
  return halves_of(range, partitions[plane.axis](range.items, binner, plane.bin));
}

}  // namespace rayster::bvh
