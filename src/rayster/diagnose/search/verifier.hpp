// Holds a scored hypothesis against every pixel.
#pragma once

#include "rayster/diagnose/explanation.hpp"

namespace rayster::diagnosis {

/// In pixels. It is beyond the snapping distance of the coarsest rasterizer, 1/16.
inline constexpr double least_shift = 0.08;

struct Candidate {
  Hypothesis hypothesis;
  std::vector<Cause> causes;
  double complexity = 0, inliers = 0;
  double fitted_pixels = 0;  // how far its fitted camera moves the picture
  bool rounded_pose = false, trusted = false, verified = false;

  /// Whether its fitted camera may only follow the way in which large triangles were snapped.
  bool has_tiny_fit() const {
    const Freedom& freedom = hypothesis.freedom;
    return freedom.count() > 0 && fitted_pixels < (freedom.rigid ? 0.2 : least_shift);
  }
};

/// Of depth: one step of a half float, at its largest.
inline constexpr double half_float_step = 0x1p-10;

class Verifier {
 public:
  Verifier(const Problem& problem, const Explanation& as_given)
      : problem_(problem), traced_{{as_given.hypothesis, as_given.reference}} {}

  /// With the candidate's own causes alone.
  Explanation start(const Candidate& candidate);
  /// With low precision and the surfaces that were left out as well.
  Explanation explain(const Candidate& candidate);

  /// Whether coarse subpixel bits, which `explanation` allows, may be all that the fit has found.
  bool only_follows_snapping(const Candidate& candidate, const Explanation& explanation);
  /// Allows whatever rounding the pose to four decimals may do, with no fit.
  Explanation with_any_rounding(Explanation as_given) const;
  /// Allows 4 subpixel bits where they cannot be measured, and says so.
  void allow_coarsest_snapping(Explanation& explanation) const;
  /// Allows a step of half floats, which other numbers may have hidden, and says so.
  void allow_half_float_step(Explanation& explanation) const;

 private:
  void allow_hidden_precision(const Candidate& candidate, Explanation& explanation) const;

  const Problem& problem_;
  std::vector<std::pair<Hypothesis, std::shared_ptr<const Reference>>> traced_;
};

}  // namespace rayster::diagnosis
