// TIFF as a store of numbers.
#pragma once

#include "rayster/image/samples.hpp"

namespace rayster {

/// Floats or integers, in strips or tiles. For several channels, see depth_channels.hpp.
ScalarImage decode_tiff_depth(std::string_view bytes, const std::string& name);

}  // namespace rayster
