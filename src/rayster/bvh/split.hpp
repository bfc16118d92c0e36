// How the builder cuts a range of items in two.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <limits>
#include <span>

#include "rayster/scene/box.hpp"

namespace rayster::bvh {

/// x, y, z and a spare lane, which GCC and Clang keep in one SIMD register on any processor.
using Lanes = float __attribute__((vector_size(16)));

struct Bounds {
  Lanes low, high;

  static Bounds none() {
    constexpr float huge = std::numeric_limits<float>::max();
    return {Lanes{} + huge, Lanes{} - huge};
  }
  void grow(const Bounds& other) {
    low = low < other.low ? low : other.low;
    high = high > other.high ? high : other.high;
  }
  float half_area() const {
    const Lanes side = high - low;
    return side[0] * side[1] + side[1] * side[2] + side[2] * side[0];
  }
  /// Twice the centre: only its order matters.
  Lanes center() const { return low + high; }
  FloatBox box() const { return {{low[0], low[1], low[2]}, {high[0], high[1], high[2]}}; }
};

/// Items are moved about whole, so that each pass over a range reads memory in order. The index
/// lies in the spare lanes, as ordinary floats.
struct Item : Bounds {
  static Item of(const FloatBox& box, std::uint32_t index) {
    return {{Lanes{box.low.x, box.low.y, box.low.z, static_cast<float>(index >> 16)},
             Lanes{box.high.x, box.high.y, box.high.z, static_cast<float>(index & 0xffffU)}}};
  }
  std::uint32_t index() const {
    return static_cast<std::uint32_t>(low[3]) << 16 | static_cast<std::uint32_t>(high[3]);
  }
};

struct Range {
  std::span<Item> items;
  Bounds bounds;
  Bounds centers;
  int depth = 0;  ///< in splits, of which a node takes at least one
};

Range measured(std::span<Item> items, int depth);

/// Reorders the items, of which there must be two at least. Neither half is empty.
std::array<Range, 2> split(const Range& range);

}  // namespace rayster::bvh
