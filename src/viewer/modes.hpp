// What the window can show.
#pragma once

#include <array>
#include <vector>

#include "rayster/render/settings.hpp"

namespace rayster::viewer {

/// In the order of their number keys.
enum class Mode { raster, raytrace, hybrid, pathtrace, split, match, depth, normal };

/// As --view spells them, in the enum's order.
inline constexpr std::array mode_names{"raster", "raytrace", "hybrid", "pathtrace",
                                       "split",  "match",    "depth",  "normal"};

inline const char* name_of(Mode mode) {
  return mode_names.at(static_cast<std::size_t>(mode));
}

/// The shaded views that a mode shows, from left to right. None if it shows an AOV.
inline std::vector<View> views_of(Mode mode) {
  switch (mode) {
    case Mode::raster:
      return {View::raster};
    case Mode::raytrace:
      return {View::raytrace};
    case Mode::hybrid:
      return {View::hybrid};
    case Mode::pathtrace:
      return {View::pathtrace};
    case Mode::split:
      return {View::raster, View::raytrace};
    default:
      return {};
  }
}

}  // namespace rayster::viewer
