// What lights a scene, besides the area lights that emissive materials make.
//
//   scene.set_lights({{.type = rayster::LightType::point, .position = {0, 3, 0}, .intensity =
//   20}}); scene.set_environment(rayster::load_environment("sky.hdr"));
//
// These are plain values. Colours are linear Rec. 709.
#ifndef RAYSTER_LIGHT_HPP
#define RAYSTER_LIGHT_HPP

#include <filesystem>
#include <limits>
#include <numbers>

#include <rayster/error.hpp>
#include <rayster/image.hpp>

namespace rayster {

enum class LightType { directional, point, spot };

/// As KHR_lights_punctual.
struct Light {
  LightType type = LightType::point;
  glm::dvec3 position{0};
  glm::vec3 direction{0, 0, -1};  ///< the way that the light travels
  glm::vec3 color{1};
  float intensity = 1;  ///< lux if directional, else candela
  float range = std::numeric_limits<float>::infinity();
  float inner_cone_angle = 0;  ///< radians from the axis
  float outer_cone_angle = std::numbers::pi_v<float> / 4;
};

/// Radiance from infinitely far away: `color`, times `map` if there is one.
struct Environment {
  glm::vec3 color{0};
  /// Equirectangular, with +Y along the top row and +X in the middle, as Blender lays it out.
  Image<glm::vec3> map;
  double rotation = 0;  ///< radians about +Y
  /// What the camera sees behind the scene, if not `map`: one column, from +Y down to -Y.
  Image<glm::vec3> backdrop;
};

/// A photographer's studio: three soft lights in front of a grey backdrop.
Environment studio_environment();

/// An equirectangular map: radiance in .hdr or .exr, or an sRGB picture such as a PNG or a JPEG.
Environment load_environment(const std::filesystem::path& path, const Warn& warn = {});

}  // namespace rayster

#endif  // RAYSTER_LIGHT_HPP
