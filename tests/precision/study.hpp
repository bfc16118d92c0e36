// How far the shader's position is from the truth, for each way of getting it.
#pragma once

#include <array>

#include "support/camera_probe.hpp"

namespace rayster::test {

/// The depth buffer's own error, unprojected in double; the four methods in GLSL; and GLSL with the
/// float inverse of projection times view.
inline constexpr std::array way_names{"buffer alone", "chain", "inverse",
                                      "coefficients", "madd",  "naive"};

/// For each way, the greatest distance from the true point, over its depth.
using Errors = std::array<double, way_names.size()>;

/// Needs a current context.
class Study {
 public:
  /// Of seeded points all over the screen at about `depth`, for cameras that face every way and
  /// stand at `distance` from the origin.
  Errors measure(DepthMode mode, double depth, double distance) const;

 private:
  CameraProbe by_method_{"return vec4(world_from_screen(camera, given.xyz, int(given.w)), 0);"};
  CameraProbe by_matrix_{
      "return vec4(view_by_inverse(camera, ndc_from_screen(camera, given.xyz)), 0);"};
};

}  // namespace rayster::test
