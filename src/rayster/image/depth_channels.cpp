#include "rayster/image/depth_channels.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "rayster/base/error.hpp"

namespace rayster {

namespace {

struct Packing {
  std::string_view order;  // the most significant channel first
  int base = 256;          // 0 for the bytes of a float
};

// A float comes first, since within an octave its bits are a smooth integer too. Then three.js from
// r167 on, three.js before that, and the same without alpha, as CARLA has the last. Base 255 is
// Unity's EncodeFloatRGBA.
constexpr std::array<Packing, 10> packings{{{"ABGR", 0},
                                            {"RGBA", 0},
                                            {"RGBA"},
                                            {"ABGR"},
                                            {"RGB"},
                                            {"BGR"},
                                            {"ARGB"},
                                            {"RGBA", 255},
                                            {"ABGR", 255},
                                            {"RGB", 255}}};

NumberType type_of_packing(const Packing& packing) {
  if (packing.base == 0) return {};
  return {NumberType::Kind::unsigned_integer, 8 * static_cast<int>(packing.order.size())};
}

double unpacked(const Packing& packing, const ChannelAt& channel_at, int x, int y) {
  std::array<char, 4> bytes{};
  double number = 0;
  for (std::size_t i = 0; i < packing.order.size(); ++i) {
    const double digit =
        channel_at(x, y, static_cast<int>(std::string_view("RGBA").find(packing.order[i])));
    bytes.at(i) = static_cast<char>(static_cast<unsigned char>(digit));
    number = number * packing.base + digit;
  }
  if (packing.base == 0) return number_at(bytes.data(), {}, true);
  if (packing.base == 256) return number;
  const double fraction = number / std::pow(255.0, packing.order.size());
  return std::round(std::min(fraction, 1.0) * largest_finite(type_of_packing(packing)));
}

// The mean logarithm of the second differences, over the spread of the values. The wrong order
// makes noise, and the wrong base a jump at each carry.
double roughness_of_packing(const Packing& packing, glm::ivec2 size, const ChannelAt& channel_at) {
  std::vector<double> values, bends;
  const int stride = std::max(size.x, size.y) / 200 + 1;
  for (int y = 1; y + 1 < size.y; y += stride) {
    for (int x = 1; x + 1 < size.x; x += stride) {
      const auto at = [&](int dx, int dy) { return unpacked(packing, channel_at, x + dx, y + dy); };
      const double bend = std::abs(at(-1, -1) + at(1, 1) - 2 * at(0, 0));
      if (at(-1, -1) == at(1, 1)) continue;  // the background
      if (!std::isfinite(bend)) return HUGE_VAL;
      values.push_back(at(0, 0));
      bends.push_back(bend);
    }
  }
  if (values.empty()) return HUGE_VAL;
  std::ranges::sort(values);
  const double spread = values[values.size() * 3 / 4] - values[values.size() / 4] + 1e-30;
  // Other bytes make floats that are no one's depth.
  const bool like_depth =
      values[values.size() / 20] > 1e-3 && values[values.size() * 19 / 20] < 1e5;
  if (packing.base == 0 && !like_depth) return HUGE_VAL;
  double sum = 0;
  for (const double bend : bends) sum += std::log(bend / spread + 1e-7);
  return sum / static_cast<double>(bends.size());
}

template <typename ValueAt>
Image<double> image_of_values(glm::ivec2 size, const ValueAt& value_at) {
  Image<double> image(size);
  for (int y = 0; y < size.y; ++y) {
    for (int x = 0; x < size.x; ++x) image.at(x, y) = value_at(x, y);
  }
  return image;
}

ScalarImage unpack_depth(glm::ivec2 size, int channels, const ChannelAt& channel_at) {
  bool opaque = true;
  for (int y = 0; y < size.y && channels == 4; ++y) {
    for (int x = 0; x < size.x; ++x) opaque = opaque && channel_at(x, y, 3) == 255;
  }
  Packing best{opaque ? "RGB" : "RGBA"};
  double least = HUGE_VAL;
  for (const Packing& packing : packings) {
    if (opaque != (packing.order.size() == 3)) continue;
    // The earlier wins a tie.
    if (const double roughness = roughness_of_packing(packing, size, channel_at);
        roughness < least - 0.02) {
      least = roughness;
      best = packing;
    }
  }
  const NumberType type = type_of_packing(best);
  return {
      image_of_values(size, [&](int x, int y) { return unpacked(best, channel_at, x, y); }), type,
      best.base == 0 ? 1 : largest_finite(type),
      fmt::format("its colours are read as {} whose most significant channels come in the order {}",
                  best.base == 0 ? "a float" : fmt::format("a fraction in base {}", best.base),
                  best.order)};
}

}  // namespace

ScalarImage depth_from_channels(glm::ivec2 size, int channels, NumberType type,
                                const std::string& name, const ChannelAt& channel_at) {
  const auto is_same = [](double a, double b) {
    return a == b || (std::isnan(a) && std::isnan(b));
  };
  bool grey = true, red = true;
  for (int channel = 1; channel < std::min(channels, 3); ++channel) {
    for (int y = 0; y < size.y; ++y) {
      for (int x = 0; x < size.x; ++x) {
        grey = grey && is_same(channel_at(x, y, channel), channel_at(x, y, 0));
        red = red && is_same(channel_at(x, y, channel), channel_at(0, 0, channel));
      }
    }
  }
  if (grey || red)
    return {image_of_values(size, [&](int x, int y) { return channel_at(x, y, 0); }), type};
  if (type.kind == NumberType::Kind::unsigned_integer && type.bits == 8 && channels >= 3) {
    return unpack_depth(size, channels, channel_at);
  }
  throw input_error("{}: its {} channels differ, so it is not clear which is the depth", name,
                    channels);
}

}  // namespace rayster
