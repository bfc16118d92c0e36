// How a picture is cut into tiles that fit the driver's textures.
#pragma once

#include <vector>

#include "rayster/gl/objects.hpp"
#include "rayster/image/image.hpp"

namespace rayster {

/// In screen coordinates: from the picture's bottom left.
struct Tile {
  glm::ivec2 corner{0};
  glm::ivec2 size{0};
};

/// In rows, from the bottom up.
std::vector<Tile> tiles_of(glm::ivec2 size, glm::ivec2 largest_size);

/// A texture's pixels, top row first. `channels` and `type` describe Pixel.
template <typename Pixel>
Image<Pixel> read_back(const gl::Texture& texture, GLenum channels, GLenum type) {
  Image<Pixel> image(texture.size());
  texture.read(channels, type, std::as_writable_bytes(std::span(image.pixels)));
  flip_rows(image);
  return image;
}

}  // namespace rayster
