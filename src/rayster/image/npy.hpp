// NumPy's .npy format.
#pragma once

#include "rayster/image/samples.hpp"

namespace rayster {

/// In C order, shaped (height, width) or (height, width, channels).
void write_npy(std::ostream& out, const Samples& image);

bool is_npy(std::string_view bytes);

/// An array of floats or integers shaped (height, width) or (height, width, 1), in either byte
/// order, and in C or Fortran order.
ScalarImage decode_npy(std::string_view bytes, const std::string& name);

}  // namespace rayster
