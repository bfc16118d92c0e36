// NumPy's .npy format.
#pragma once

#include "rayster/image/samples.hpp"

namespace rayster {

/// In C order, shaped (height, width) or (height, width, channels).
void write_npy(std::ostream& out, const Samples& image);

/// The same as NumPy's bool, from zeros and ones.
void write_bool_npy(std::ostream& out, const Image<std::uint8_t>& image);

bool is_npy(std::string_view bytes);

/// An array of floats or integers in either byte order, and in C or Fortran order. It is shaped
/// (height, width), with 1, 3 or 4 channels before or after that; see depth_channels.hpp.
ScalarImage decode_npy(std::string_view bytes, const std::string& name);

}  // namespace rayster
