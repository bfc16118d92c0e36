// The portable float map: three lines of text, then rows of floats from the bottom up.
#pragma once

#include "rayster/image/samples.hpp"

namespace rayster {

/// `image` has one channel of floats, or three.
void write_pfm(std::ostream& out, const Samples& image);

bool is_pfm(std::string_view bytes);

/// The first channel. Of the header's scale only the sign counts, which gives the byte order.
ScalarImage decode_pfm(std::string_view bytes, const std::string& name);

}  // namespace rayster
