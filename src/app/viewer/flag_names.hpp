// Settings as their flags spell them, in the enums' order.
#pragma once

#include <array>

namespace rayster::viewer {

inline constexpr std::array depth_mode_names{"reversed", "zero-to-one", "opengl"};
inline constexpr std::array unprojection_names{"chain", "inverse", "coefficients", "madd"};
inline constexpr std::array tonemap_names{"neutral", "aces", "none"};

}  // namespace rayster::viewer
