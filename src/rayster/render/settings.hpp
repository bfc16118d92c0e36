#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include <rayster/camera.hpp>

namespace rayster {

enum class View { raytrace, raster, hybrid, pathtrace };
/// As --view spells them, in the enum's order.
inline constexpr std::array view_names{"raytrace", "raster", "hybrid", "pathtrace"};

/// Whether the rasterizer finds the surface behind each pixel, rather than a ray.
inline bool is_rasterized(View view) {
  return view == View::raster || view == View::hybrid;
}

/// What --spp and --bounces are unless they are given.
constexpr int default_samples(View view) {
  return view == View::pathtrace ? 64 : 8;
}
constexpr int default_bounces(View view) {
  return view == View::pathtrace ? 32 : 8;
}

/// How the path tracer finds light: by aiming at it, by following the material, or by weighing
/// both. They give the same picture with different noise, which makes each a check on the others.
enum class Sampling { mis, lights, materials };

enum class Tonemap { neutral, aces, none };

/// Other settings as their flags spell them, in the enums' order.
inline constexpr std::array depth_mode_names{"reversed", "zero-to-one", "opengl"};
inline constexpr std::array unprojection_names{"chain", "inverse", "coefficients", "madd"};
inline constexpr std::array tonemap_names{"neutral", "aces", "none"};

/// How linear radiance becomes a picture.
struct Display {
  float exposure = 0;  ///< stops
  Tonemap tonemap = Tonemap::neutral;
};

struct RenderSettings {
  View view = View::raytrace;
  glm::ivec2 size{800, 600};
  DepthMode depth_mode = DepthMode::reversed;
  Unprojection unprojection = Unprojection::chain;
  bool cull = false;
  int tile_side = 4096;  ///< larger pictures are rendered in tiles; at most 4096

  // AOVs depend on none of the rest.
  int samples = default_samples(view);  ///< for each pixel
  int bounces = default_bounces(view);
  std::uint32_t seed = 0;
  bool shadows = true;
  bool transparent = false;  ///< the background becomes alpha

  // Only the path-traced view heeds these.
  bool denoise = false;
  Sampling sampling = Sampling::mis;

  std::optional<int> given_samples, given_bounces;  ///< by the user; see `set_view`
};

/// Also sets the samples and the bounces: to what the user gave, or else to that view's defaults.
inline void set_view(RenderSettings& settings, View view) {
  settings.view = view;
  settings.samples = settings.given_samples.value_or(default_samples(view));
  settings.bounces = settings.given_bounces.value_or(default_bounces(view));
}

}  // namespace rayster
