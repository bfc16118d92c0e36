#include "rayster/render/tile.hpp"

#include "common/shared.h"

namespace rayster {

int rows_holding(int pixels, int width) {
  return std::max(pixels / width / gpu::GROUP_SIDE, 1) * gpu::GROUP_SIDE;
}

std::vector<Tile> tiles_of(glm::ivec2 size, glm::ivec2 largest_size) {
  std::vector<Tile> tiles;
  for (int y = 0; y < size.y; y += largest_size.y) {
    for (int x = 0; x < size.x; x += largest_size.x) {
      tiles.push_back({{x, y}, glm::min(size - glm::ivec2(x, y), largest_size)});
    }
  }
  return tiles;
}

Bands::Bands(glm::ivec2 tile_size, int least_pixels, int most_pixels)
    : height_(tile_size.y),
      least_rows_(std::min(rows_holding(least_pixels, tile_size.x), height_)),
      most_rows_(std::min(rows_holding(most_pixels, tile_size.x), height_)),
      rows_(least_rows_) {}

glm::ivec2 Bands::begin() {
  start_ = std::chrono::steady_clock::now();
  return {next_row_, std::min(next_row_ + rows_, height_)};
}

bool Bands::end() {
  using namespace std::chrono_literals;
  const auto taken = std::chrono::steady_clock::now() - start_;
  const bool was_full = next_row_ + rows_ <= height_;
  next_row_ += rows_;
  if (taken < 15ms && was_full) rows_ *= 2;
  if (taken > 45ms) rows_ = rows_holding(rows_, 2);
  rows_ = std::clamp(rows_, least_rows_, most_rows_);
  if (next_row_ >= height_) next_row_ = 0;
  return next_row_ == 0;
}

}  // namespace rayster
