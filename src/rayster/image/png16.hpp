// PNG with 16 bits a channel, as a store of numbers: no gamma is applied or recorded.
#pragma once

#include <glm/ext/vector_uint3_sized.hpp>

#include "rayster/image/samples.hpp"

namespace rayster {

std::string encode_png16(const Image<std::uint16_t>& grey);
std::string encode_png16(const Image<glm::u16vec3>& color);

bool is_png(std::string_view bytes);

/// The first channel.
ScalarImage decode_png16(std::string_view bytes, const std::string& name);

}  // namespace rayster
