// How a tile is cut into bands of rows that take a moment each.
#pragma once

#include "rayster/gl/stopwatch.hpp"

namespace rayster {

/// Whole work groups, and at least one.
int rows_holding(int pixels, int width);

/// The largest band whose scratch space takes `bytes_per_pixel`. A CPU does best with what fits its
/// caches, which is `on_software`. A GPU does best with all that its memory can spare.
int most_band_pixels(std::size_t bytes_per_pixel, int on_software);

/// Hands out a tile's rows from the bottom up, over and over, in bands that grow or shrink until
/// each takes a few hundredths of a second. That keeps clear of GPU watchdogs and lets a window
/// answer its user.
class Bands {
 public:
  /// A band holds from `least_pixels` to `most_pixels`, in whole rows.
  Bands(glm::ivec2 tile_size, int least_pixels, int most_pixels);

  /// The next band's first row and the one after its last. Its time starts now.
  glm::ivec2 begin();
  /// Call it when the band's work has been sent to the driver. True if it was the tile's last band.
  bool end();

  /// For work that no window waits for. A software driver has no watchdog, and keeps its threads
  /// busier with bands of a few tenths of a second.
  void relax();

  int next_row() const { return next_row_; }

 private:
  int height_, least_rows_, most_rows_, rows_;
  int next_row_ = 0;
  int patience_ = 1;
  gl::Stopwatch stopwatch_;
};

}  // namespace rayster
