// A match, drawn.
#pragma once

#include <string>

#include "rayster/match/match.hpp"

namespace rayster {

Rgba8 class_color(PixelClass kind);

/// Near is light and far is dark. Where the depth is 0, nothing is there.
Image<Rgba8> depth_picture(const Image<float>& depth);

/// Each pixel in its class's colour, with those that agree shaded by `depth`. A pixel that does not
/// agree gets a dim halo, since one alone could not be seen.
Image<Rgba8> class_picture(const Image<PixelClass>& classes, const Image<float>& depth);

struct Panel {
  std::string title;
  Image<Rgba8> picture;
};

/// The two panels and the classes side by side, above a legend with the counts.
Image<Rgba8> diff_picture(const Panel& left, const Panel& right, const MatchReport& report,
                          const Image<float>& depth);

}  // namespace rayster
