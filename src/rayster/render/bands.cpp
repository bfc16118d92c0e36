#include "rayster/render/bands.hpp"

#include <algorithm>

#include "common/shared.h"
#include "rayster/gl/driver.hpp"

namespace rayster {

int rows_holding(int pixels, int width) {
  return std::max(pixels / width / gpu::GROUP_SIDE, 1) * gpu::GROUP_SIDE;
}

int most_band_pixels(std::size_t bytes_per_pixel, int on_software) {
  if (gl::driver_info().software) return on_software;
  // It holds 1920 x 1080, and its queue is within the 65,535 work groups of one dispatch.
  constexpr std::size_t most = std::size_t{1} << 21;
  // Drivers allow a buffer texture 2^27 texels.
  const std::size_t bytes = std::clamp<std::size_t>(
      gl::video_memory().value_or(std::size_t{2} << 30) / 4, 128 << 20, std::size_t{16} << 27);
  return static_cast<int>(std::min(bytes / bytes_per_pixel, most));
}

Bands::Bands(glm::ivec2 tile_size, int least_pixels, int most_pixels)
    : height_(tile_size.y),
      least_rows_(std::min(rows_holding(least_pixels, tile_size.x), height_)),
      most_rows_(std::min(rows_holding(most_pixels, tile_size.x), height_)),
      rows_(least_rows_) {}

void Bands::relax() {
  if (gl::driver_info().software) patience_ = 6;
}

glm::ivec2 Bands::begin() {
  const int rows = std::min(rows_, height_ - next_row_);
  stopwatch_.start(rows);
  return {next_row_, next_row_ + rows};
}

bool Bands::end() {
  using namespace std::chrono_literals;
  next_row_ += rows_;
  if (next_row_ >= height_) next_row_ = 0;
  if (const std::optional<gl::Stopwatch::Lap> lap = stopwatch_.stop()) {
    const auto taken = lap->taken / patience_;
    const int growth = taken < 4ms ? 4 : 2;
    if (taken < 15ms) rows_ = std::max(rows_, rows_holding(lap->work * growth, 1));
    if (taken > 45ms) rows_ = std::min(rows_, rows_holding(lap->work, 2));
    rows_ = std::clamp(rows_, least_rows_, most_rows_);
  }
  return next_row_ == 0;
}

}  // namespace rayster
