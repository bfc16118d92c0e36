// NumPy's .npy format, version 1.0.
#pragma once

#include <string>

#include "rayster/image/image.hpp"

namespace rayster {

/// float32 in C order, shaped (height, width).
std::string encode_npy(const Image<float>& image);

}  // namespace rayster
