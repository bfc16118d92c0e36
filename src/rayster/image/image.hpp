// Moving pixels about.
#pragma once

#include <algorithm>

#include <rayster/image.hpp>

namespace rayster {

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
