#include <array>
#include <cmath>

#include <glm/gtc/color_space.hpp>

#include "rayster/io/texture/codecs.hpp"

namespace rayster::codecs {

namespace {

std::size_t step_of(float value, std::size_t steps) {
  return value > 0 ? std::lrint(std::min(value, 1.0F) * steps) : 0;
}

}  // namespace

Rgba8 texel_of(const glm::vec4& pixel, TexelEncoding encoding) {
  // A table, since a scan has hundreds of millions of values. Where sRGB is steepest, one of its
  // steps is a fifth of a byte's.
  constexpr std::size_t steps = 1 << 14;
  static const auto srgb = [] {
    std::array<std::uint8_t, steps + 1> table{};
    for (std::size_t i = 0; i <= steps; ++i) {
      const float encoded = glm::convertLinearToSRGB(glm::vec3(static_cast<float>(i) / steps)).x;
      table[i] = static_cast<std::uint8_t>(step_of(encoded, 255));
    }
    return table;
  }();
  Rgba8 texel;
  for (int i = 0; i < 4; ++i) {
    texel[i] = i < 3 && encoding == TexelEncoding::srgb
                   ? srgb[step_of(pixel[i], steps)]
                   : static_cast<std::uint8_t>(step_of(pixel[i], 255));
  }
  return texel;
}

}  // namespace rayster::codecs
