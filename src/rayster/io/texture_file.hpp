// The image files that materials use.
#pragma once

#include <string>
#include <string_view>

#include "rayster/image/image.hpp"

namespace rayster {

/// What a texture's bytes are to hold. It matters for files of floats, which are always linear.
enum class TexelEncoding { srgb, linear };

struct TextureHeader {
  glm::ivec2 size{0};
  bool floats = false;
};

/// Without decoding a pixel. Throws InputError, starting with `name`, for an unknown format, and
/// for a size that is beyond the limits or beyond what so few bytes could hold.
TextureHeader texture_header(std::string_view bytes, const std::string& name);

/// The pixels of a PNG, JPEG, WebP, TIFF, EXR, TGA, BMP, GIF, PSD or PNM file, whatever its ending
/// says. Grey fills r, g and b, and alpha is 255 where the file has none. Floats are clamped to 0
/// to 1. Throws InputError, starting with `name`, also for a file that is cut short.
Image<Rgba8> decode_texture(std::string_view bytes, const std::string& name,
                            TexelEncoding encoding = TexelEncoding::srgb);

}  // namespace rayster
