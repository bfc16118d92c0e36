#pragma once

#include "rayster/image/samples.hpp"

namespace rayster {

/// Grey, RGB or RGBA, from integers of 8 or 16 bits.
void write_png(std::ostream& out, const Samples& image);

/// RGBA if `with_alpha`, else RGB.
void write_png(std::ostream& out, const Image<Rgba8>& image, bool with_alpha);

/// The bytes of that file.
std::string encode_png(const Image<Rgba8>& image, bool with_alpha = false);

}  // namespace rayster
