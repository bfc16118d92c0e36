// Every lens model in one form, in double. shaders/camera/distortion.glsl traces it.
//
// A direction in OpenCV's axes lands in three steps: a base projection with a closed inverse gives
// a point, polynomials move that point, and a tilted sensor sees the result through a homography.
#pragma once

#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include <rayster/scene_camera.hpp>

namespace rayster {

/// As camera files name it, and its coefficients.
struct DistortionNames {
  std::string_view model;
  std::vector<std::string_view> coefficients;
};

/// In the order of DistortionModel.
const std::vector<DistortionNames>& distortion_names();
inline const DistortionNames& names_of(DistortionModel model) {
  return distortion_names().at(static_cast<std::size_t>(model));
}

enum class LensBase {
  pinhole,   ///< (x/z, y/z)
  angle,     ///< at the radius atan(shape.y r / z) / shape.x: a fisheye, or Devernay's FOV model
  division,  ///< the point p sees (p, 1 + shape.x |p|^2) (Fitzgibbon 2001)
  /// The shape is xi, alpha and beta. It holds the unified (Mei 2007), the enhanced unified
  /// (Khomutenko 2016) and the double sphere model (Usenko 2018).
  unified,
  panorama,  ///< longitude and latitude, with no further step
};

struct LensModel {
  explicit LensModel(const Distortion& distortion);

  /// Where a direction lands, before the focal lengths. It may be beyond the lens's reach.
  glm::dvec2 land(const glm::dvec3& direction) const;
  /// Whether the lens shows this direction at all, on a sensor without edges.
  bool reaches(const glm::dvec3& direction) const;
  /// The unit direction that lands there, if the lens shows one.
  std::optional<glm::dvec3> direction_at(glm::dvec2 landed) const;
  /// The same, or else one at the rim of what the lens shows.
  glm::dvec3 nearest_direction(glm::dvec2 landed) const;

  LensBase base = LensBase::pinhole;
  glm::dvec3 shape{1};
  /// A radius r is scaled by (1 + above[0] r^2 + above[1] r^4 + ...) / (1 + below[0] r^2 + ...).
  std::array<double, 6> above{}, below{};
  glm::dvec2 tangential{0};   ///< OpenCV's p1 and p2
  glm::dvec4 prism{0};        ///< OpenCV's s1 to s4
  bool radial_first = false;  ///< those two act on the scaled point
  glm::dmat3 tilt{1}, untilt{1};

  /// Where the model stops being a lens, because it turns back and would show the scene twice: as
  /// an angle from the axis, as the base's radius, and as the radius at which that lands.
  double widest_angle = 0, reach = 0, distorted_reach = 0;
  double horizon = infinite_far;  ///< the radius at which 90 degrees land, if they do
};

}  // namespace rayster
