// Mistakes in the pose: confused conventions, and small rigid errors.
#pragma once

#include "rayster/diagnose/search/samples.hpp"

namespace rayster::diagnosis {

/// `right` with each pose that a confusion of conventions makes of its own, the commoner first. A
/// pose may have been written in either direction and in either axes, so each is tried in all four.
std::vector<Hypothesis> confused_poses(const Hypothesis& right);

/// What a rigid fit has done to the points that were seen.
struct RigidError {
  double pixels = 0;         ///< the most that one moved in the picture, or as far in depth
  bool is_rounding = false;  ///< rounding the matrix to four decimals may do as much
};
RigidError rigid_error(const Hypothesis& fitted, const Observation& seen, const CameraModel& meant);

/// A matrix that is rounded to four decimals is not rigid, by up to this much of a distance.
inline constexpr double pose_rounding = 1e-4;

Cause pose_offset_cause(const Hypothesis& fitted);

}  // namespace rayster::diagnosis
