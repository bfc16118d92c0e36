// A match, drawn.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "rayster/match/match.hpp"

namespace rayster {

Rgba8 class_color(PixelClass kind);

/// A relief in which low values are light and high ones dark. Nothing is there where the depth is 0
/// or not finite.
Image<Rgba8> depth_picture(const Image<float>& depth);

/// Each pixel in its class's colour, on a relief of `depth`. Where few pixels do not agree, each
/// gets a dim halo, since one alone could not be seen.
Image<Rgba8> class_picture(const Image<PixelClass>& classes, const Image<float>& depth);

struct Panel {
  std::string title;
  Image<Rgba8> picture;
  std::string note;  ///< follows the title, in grey
};

/// Two panels and their classes side by side, above the verdict and the counts.
struct DiffRow {
  Panel left, right;
  const MatchReport& report;
  const Image<float>& depth;
  std::string after_verdict;
};

/// The rows, which have one size, above the `remarks`. Very small and very large images are scaled
/// by a whole number, and no marked pixel is lost.
Image<Rgba8> diff_picture(const std::vector<DiffRow>& rows,
                          const std::vector<std::string>& remarks = {});

/// `text` broken at spaces into lines that `fits` accepts.
std::vector<std::string> wrapped(const std::string& text,
                                 const std::function<bool(const std::string&)>& fits);

}  // namespace rayster
