// Mistakes in where things are in the picture: flips, the principal point and the lens.
#pragma once

#include "rayster/diagnose/hypothesis.hpp"

namespace rayster::diagnosis {

/// `warp` with round numbers wherever that moves the picture by less than `slack` pixels.
Warp rounded(const Warp& warp, const CameraModel& camera, double slack);

std::vector<Cause> picture_causes(const Hypothesis& hypothesis, const CameraModel& meant);

/// Whether a known mistake shifts the picture so, or it moves all but along one axis.
bool is_usual_shift(glm::dvec2 offset, const CameraModel& camera);

}  // namespace rayster::diagnosis
