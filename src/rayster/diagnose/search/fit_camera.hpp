// Fits a camera to a depth map, to a small fraction of a pixel.
#pragma once

#include "rayster/diagnose/search/samples.hpp"

namespace rayster::diagnosis {

/// Fits the parameters in `start.freedom` and those of its encoding. `doubt` is how many pixels the
/// start may be off by.
///
/// This is point-to-plane ICP with projective association (Chen and Medioni 1992; Newcombe et al.
/// 2011): Gauss-Newton steps with Cauchy's weights, so that outlines and outliers do not count.
Hypothesis fit_camera(const Problem& problem, const PixelSamples& samples, Hypothesis start,
                      double doubt);

/// A flat surface keeps its depth when it slides along itself. Only its outline tells, and that has
/// no slope to follow, so this is a pattern search on the score of the `outlines`.
Hypothesis fit_outlines(const Problem& problem, const PixelSamples& samples,
                        const PixelSamples& outlines, const Hypothesis& start);

/// The pose whose picture is about `pixels` to the right of and below that of `camera`.
Pose panned(const CameraModel& camera, glm::dvec2 pixels);

}  // namespace rayster::diagnosis
