#include "rayster/image/mipmap.hpp"

#include <array>
#include <cmath>

#include <glm/common.hpp>
#include <glm/gtc/color_space.hpp>

namespace rayster {

namespace {

// The old pixels of one axis that a new pixel covers, and the share of each.
struct Coverage {
  int first = 0;
  std::vector<float> shares;
};

std::vector<Coverage> coverages(int from, int to) {
  std::vector<Coverage> all(to);
  for (std::int64_t i = 0; i < to; ++i) {
    // In units of 1 / to of an old pixel, which makes every boundary whole.
    const std::int64_t start = i * from, end = start + from;
    all[i].first = static_cast<int>(start / to);
    for (std::int64_t old = all[i].first; old * to < end; ++old) {
      const std::int64_t overlap = std::min(end, (old + 1) * to) - std::max(start, old * to);
      all[i].shares.push_back(static_cast<float>(overlap) / static_cast<float>(from));
    }
  }
  return all;
}

template <typename Pixel, typename Decode, typename Encode>
Image<Pixel> box_filtered(const Image<Pixel>& image, glm::ivec2 size, Decode decode,
                          Encode encode) {
  const std::vector<Coverage> columns = coverages(image.size.x, size.x);
  const std::vector<Coverage> rows = coverages(image.size.y, size.y);
  using Linear = decltype(decode(image.pixels[0]));
  Image<Pixel> result(size);
  std::vector<Linear> row;
  for (int y = 0; y < size.y; ++y) {
    row.assign(image.size.x, Linear(0));
    for (int old = rows[y].first; const float share : rows[y].shares) {
      for (int x = 0; x < image.size.x; ++x) row[x] += share * decode(image.at(x, old));
      ++old;
    }
    for (int x = 0; x < size.x; ++x) {
      Linear sum(0);
      for (int old = columns[x].first; const float share : columns[x].shares)
        sum += share * row[old++];
      result.at(x, y) = encode(sum);
    }
  }
  return result;
}

// Linear light is scaled to 0 to `top`, which is fine enough to tell the darkest codes apart.
struct SrgbTables {
  static constexpr int top = 16'383;
  std::array<float, 256> decoded{};
  std::array<std::uint8_t, top + 2> encoded{};

  SrgbTables() {
    for (int code = 0; code < 256; ++code) {
      decoded[code] = top * glm::convertSRGBToLinear(glm::vec3(static_cast<float>(code) / 255)).x;
    }
    for (int code = 0, linear = 0; linear < std::ssize(encoded); ++linear) {
      if (code < 255 && 2.0F * static_cast<float>(linear) > decoded[code] + decoded[code + 1])
        ++code;
      encoded[linear] = static_cast<std::uint8_t>(code);
    }
  }
};

}  // namespace

glm::ivec2 halved(glm::ivec2 size) {
  return glm::max(size / 2, 1);
}

Image<Rgba8> halved(const Image<Rgba8>& image, bool srgb) {
  if (!srgb) {
    return box_filtered(
        image, halved(image.size), [](Rgba8 pixel) { return glm::vec4(pixel); },
        [](glm::vec4 mean) { return Rgba8(mean + 0.5F); });
  }
  static const SrgbTables tables;
  const auto decode = [](Rgba8 pixel) {
    const auto& table = tables.decoded;
    return glm::vec4(table[pixel.r], table[pixel.g], table[pixel.b], pixel.a);
  };
  const auto encode = [](glm::vec4 mean) {
    const glm::ivec4 i(mean + 0.5F);
    return Rgba8(tables.encoded[i.r], tables.encoded[i.g], tables.encoded[i.b], i.a);
  };
  return box_filtered(image, halved(image.size), decode, encode);
}

Image<glm::vec3> resized(const Image<glm::vec3>& image, glm::ivec2 size) {
  const auto same = [](glm::vec3 pixel) { return pixel; };
  return box_filtered(image, size, same, same);
}

}  // namespace rayster
