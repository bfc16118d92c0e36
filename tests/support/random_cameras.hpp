// Cameras of every kind, for property tests.
#pragma once

#include <array>

#include <rayster/camera.hpp>

#include "support/random.hpp"

namespace rayster::test {

inline constexpr std::array all_depth_modes{DepthMode::reversed, DepthMode::zero_to_one,
                                            DepthMode::opengl};
inline constexpr std::array all_methods{Unprojection::chain, Unprojection::inverse,
                                        Unprojection::coefficients, Unprojection::madd};

enum class LensKind {
  perspective,
  frustum,
  box,
  centred_box,
  intrinsics,
  skewed_intrinsics,
  frustum_matrix,  ///< in any convention, as are the next two
  box_matrix,
  oblique_matrix,
};
inline constexpr int lens_kinds = 9;

/// Its near plane lies before `distance` on the axis, and its far plane beyond.
Lens random_lens(Random& random, LensKind kind, double distance);

/// It looks at `target`. One in two is mirrored.
Pose random_pose(Random& random, const glm::dvec3& target, double distance);

/// With any depth mode and viewport. The kinds of lens take turns as `index` counts.
Camera random_camera(Random& random, int index);

/// A point on the screen that stands for a point in view, within 100 times the nearest depth.
glm::dvec3 random_screen_point(Random& random, const Camera& camera);

/// OpenGL's `projection` with `plane`, in view space, as its near plane (Lengyel 2005).
glm::dmat4 with_near_plane(const glm::dmat4& projection, const glm::dvec4& plane);

}  // namespace rayster::test
