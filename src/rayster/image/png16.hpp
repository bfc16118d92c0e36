// PNG with 16 bits a channel, as a store of numbers: no gamma is applied or recorded.
#pragma once

#include <glm/ext/vector_uint3_sized.hpp>

#include "rayster/image/samples.hpp"

namespace rayster {

/// Through libpng, which needs one row at a time. It takes 8 bits too: see `write_png`.
void write_png_by_rows(std::ostream& out, const Samples& image);

bool is_png(std::string_view bytes);

/// Of 16 bits, the first channel. For 8, see depth_channels.hpp.
ScalarImage decode_png_depth(std::string_view bytes, const std::string& name);

}  // namespace rayster
