// Radiance's .hdr format (Ward, "Real Pixels", 1991): red, green and blue share an exponent.
#pragma once

#include "rayster/image/samples.hpp"

namespace rayster {

bool is_hdr(std::string_view bytes);

/// The numbers as stored. EXPOSURE lines are ignored, as most programs ignore them.
Image<glm::vec3> decode_hdr(std::string_view bytes, const std::string& name);

}  // namespace rayster
