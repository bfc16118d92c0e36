// Lens distortion as OpenCV and COLMAP model it. shaders/camera/distortion.glsl traces it.
#pragma once

#include <array>

#include <rayster/scene_camera.hpp>

namespace rayster {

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
