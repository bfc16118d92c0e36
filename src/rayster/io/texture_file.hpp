// The image files that materials use.
#pragma once

#include <string>
#include <string_view>

#include "rayster/image/image.hpp"

namespace rayster {

/// The pixels of a PNG, JPEG, TGA, BMP, GIF, PSD or PNM file, whatever its ending says. Grey fills
/// r, g and b, and alpha is 255 where the file has none. Throws InputError, starting with `name`.
Image<Rgba8> decode_texture(std::string_view bytes, const std::string& name);

}  // namespace rayster
