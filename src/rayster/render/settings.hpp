#pragma once

#include <array>
#include <cstdint>

#include <rayster/camera.hpp>

namespace rayster {

enum class View { raytrace, raster, hybrid };
/// As --view spells them, in the enum's order.
inline constexpr std::array view_names{"raytrace", "raster", "hybrid"};

/// Whether the rasterizer finds the surface behind each pixel, rather than a ray.
inline bool is_rasterized(View view) {
  return view == View::raster || view == View::hybrid;
}

enum class Tonemap { neutral, aces, none };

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

  // Data outputs depend on none of the rest.
  int samples = 8;  ///< for each pixel
  int bounces = 8;
  std::uint32_t seed = 0;
  bool shadows = true;
  bool transparent = false;  ///< the background becomes alpha
};

}  // namespace rayster
