// The decoders behind `decode_texture`, which checks a file's size before it calls one. Each throws
// InputError, starting with `name`, also where the build lacks its library.
#pragma once

#include <glm/vec4.hpp>

#include "rayster/io/texture_file.hpp"

namespace rayster::codecs {

glm::ivec2 stb_size(std::string_view bytes, const std::string& name);
Image<Rgba8> decode_with_stb(std::string_view bytes, const std::string& name);

bool is_webp(std::string_view bytes);
glm::ivec2 webp_size(std::string_view bytes, const std::string& name);
Image<Rgba8> decode_webp(std::string_view bytes, const std::string& name);

TextureHeader tiff_header(std::string_view bytes, const std::string& name);
Image<Rgba8> decode_tiff(std::string_view bytes, const std::string& name, TexelEncoding encoding);

/// From linear colour and straight alpha. NaN becomes 0.
Rgba8 texel_of(const glm::vec4& pixel, TexelEncoding encoding);

}  // namespace rayster::codecs
