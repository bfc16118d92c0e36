// Lens distortion as OpenCV and COLMAP model it. shaders/camera/distortion.glsl traces it.
#pragma once

#include <array>

namespace rayster {

enum class DistortionModel {
  /// (x/z, y/z) is scaled by (1 + k1 r^2 + k2 r^4 + k3 r^6) / (1 + k4 r^2 + k5 r^4 + k6 r^6), and
  /// shifted by the tangential terms p1 and p2.
  opencv,
  /// A direction at the angle a from the axis lands at the radius a (1 + k1 a^2 + ... + k4 a^8).
  fisheye,
};

/// It acts in OpenCV's axes, before the focal lengths and the principal point.
struct Distortion {
  DistortionModel model = DistortionModel::opencv;
  /// As OpenCV lists them: k1, k2, p1, p2, k3, k4, k5, k6, or k1, k2, k3, k4 for a fisheye.
  std::array<double, 8> coefficients{};

  bool operator==(const Distortion&) const = default;
};

/// Both models in one form. A radius r, which for a fisheye is the angle, is scaled by
/// (1 + above[0] r^2 + above[1] r^4 + ...) / (1 + below[0] r^2 + ...).
struct RadialProfile {
  std::array<double, 4> above{}, below{};
  /// Where the model stops being a lens: its polynomial turns back and would show the scene twice,
  /// or the direction is no longer in front of the camera.
  double reach = 0;
  double distorted_reach = 0;  ///< where `reach` lands. A pixel beyond it has no ray.
};

RadialProfile radial_profile(const Distortion& distortion);

}  // namespace rayster
