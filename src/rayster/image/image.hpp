#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include <glm/ext/vector_uint4_sized.hpp>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>

namespace rayster {

/// Row 0 is the top.
template <typename Pixel>
struct Image {
  glm::ivec2 size{0};
  std::vector<Pixel> pixels;

  Image() = default;
  explicit Image(glm::ivec2 image_size, Pixel fill = Pixel(0))
      : size(image_size), pixels(static_cast<std::size_t>(size.x) * size.y, fill) {}

  bool empty() const { return pixels.empty(); }
  Pixel& at(int x, int y) { return pixels[static_cast<std::size_t>(y) * size.x + x]; }
  const Pixel& at(int x, int y) const { return pixels[static_cast<std::size_t>(y) * size.x + x]; }
};

/// sRGB-encoded colour with straight alpha, unless its holder says otherwise.
using Rgba8 = glm::u8vec4;

/// Copies `source` into `target`, which must have room, with its top left corner at `corner`.
template <typename Pixel>
void paste(const Image<Pixel>& source, glm::ivec2 corner, Image<Pixel>& target) {
  for (int y = 0; y < source.size.y; ++y) {
    std::copy_n(&source.at(0, y), source.size.x, &target.at(corner.x, corner.y + y));
  }
}

template <typename Pixel>
void flip_rows(Image<Pixel>& image) {
  for (int top = 0, bottom = image.size.y - 1; top < bottom; ++top, --bottom) {
    std::swap_ranges(&image.at(0, top), &image.at(0, top) + image.size.x, &image.at(0, bottom));
  }
}

}  // namespace rayster
