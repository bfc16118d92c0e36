#pragma once

#include <string>

#include "rayster/image/image.hpp"

namespace rayster {

/// The bytes of an 8-bit PNG: RGBA if `with_alpha`, else RGB.
std::string encode_png(const Image<Rgba8>& image, bool with_alpha = false);

}  // namespace rayster
