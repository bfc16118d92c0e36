// The names, defaults and ranges of the settings.
#pragma once

#include <array>

#include <rayster/settings.hpp>

namespace rayster {

/// As flags and Python spell them, in the enums' order.
inline constexpr std::array view_names{"raytrace", "raster", "hybrid", "pathtrace"};
inline constexpr std::array depth_mode_names{"reversed", "zero-to-one", "opengl"};
inline constexpr std::array unprojection_names{"chain", "inverse", "coefficients", "madd"};
inline constexpr std::array tonemap_names{"neutral", "aces", "none"};

inline constexpr glm::ivec2 default_size{800, 600};
inline constexpr int most_samples = 1 << 20;
inline constexpr int most_bounces = 1024;
inline constexpr float most_stops = 64;

/// Whether the rasterizer finds the surface behind each pixel, rather than a ray.
inline bool is_rasterized(View view) {
  return view == View::raster || view == View::hybrid;
}

inline int samples_of(const RenderSettings& settings) {
  return settings.samples.value_or(settings.view == View::pathtrace ? 64 : 8);
}

inline int bounces_of(const RenderSettings& settings) {
  return settings.bounces.value_or(settings.view == View::pathtrace ? 32 : 8);
}

}  // namespace rayster
