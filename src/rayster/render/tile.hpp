// How a picture is cut up: into tiles that fit the driver's textures, and each tile into bands of
// rows that take a moment each.
#pragma once

#include <chrono>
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

/// Whole work groups, and at least one.
int rows_holding(int pixels, int width);

/// A texture's pixels, top row first. `channels` and `type` describe Pixel.
template <typename Pixel>
Image<Pixel> read_back(const gl::Texture& texture, GLenum channels, GLenum type) {
  Image<Pixel> image(texture.size());
  texture.read(channels, type, std::as_writable_bytes(std::span(image.pixels)));
  flip_rows(image);
  return image;
}

/// Hands out a tile's rows from the bottom up, over and over, in bands that grow or shrink until
/// each takes a few hundredths of a second. That keeps clear of GPU watchdogs and lets a window
/// answer its user.
class Bands {
 public:
  /// A band holds from `least_pixels` to `most_pixels`, in whole rows.
  Bands(glm::ivec2 tile_size, int least_pixels, int most_pixels);

  /// The next band's first row and the one after its last. Its time starts now.
  glm::ivec2 begin();
  /// Call it when the band's work has really finished. True if it was the tile's last band.
  bool end();

  int next_row() const { return next_row_; }
  int most_rows() const { return most_rows_; }

 private:
  int height_, least_rows_, most_rows_, rows_;
  int next_row_ = 0;
  std::chrono::steady_clock::time_point start_;
};

}  // namespace rayster
