#include "rayster/diagnose/search/verifier.hpp"

#include <algorithm>
#include <cmath>

#include <glm/geometric.hpp>

#include "rayster/diagnose/causes/pose.hpp"
#include "rayster/diagnose/causes/residual.hpp"
#include "rayster/diagnose/search/fit_encoding.hpp"

namespace rayster::diagnosis {

namespace {

// Snapping shows inside slanted triangles too. Without that, the fit is just not exact yet.
bool remains_on_outlines(const Explanation& explanation) {
  return std::ranges::all_of(explanation.comparison.unexplained_pixels(), [&](glm::ivec2 pixel) {
    return is_on_outline(explanation.reference->depth, pixel);
  });
}

void allow_rounded_pose(Explanation& explanation) {
  explanation.tolerances.pose_rounding = pose_rounding;
  explanation.notes.emplace_back(
      "The poses differ by no more than rounding a matrix to four decimals does. That much was "
      "allowed.");
}

}  // namespace

Explanation Verifier::start(const Candidate& candidate) {
  const Hypothesis& hypothesis = candidate.hypothesis;
  auto traced = std::ranges::find_if(
      traced_, [&](const auto& entry) { return have_one_camera(entry.first, hypothesis); });
  if (traced == traced_.end()) {
    if (traced_.size() == 3) traced_.erase(traced_.begin() + 1);
    traced_.emplace_back(hypothesis, std::make_shared<Reference>(problem_.tracer.render(
                                         camera_of(hypothesis, problem_.meant.camera))));
    traced = traced_.end() - 1;
  }
  Explanation explanation{hypothesis,           candidate.causes,    {},
                          candidate.complexity, problem_.tolerances, traced->second};
  if (candidate.rounded_pose) allow_rounded_pose(explanation);
  if (hypothesis.encoding.parameters > 0) explanation.tolerances.relative += 2e-5;  // of the fit
  explanation.compare_again(problem_.file);
  return explanation;
}

Explanation Verifier::explain(const Candidate& candidate) {
  Explanation explanation = start(candidate);
  explain_snapping(problem_, explanation);
  // Beneath a gross mistake low precision cannot be measured: the fit is not exact enough to repeat
  // the snapping, and other numbers hide the steps of half floats.
  const auto take_if_better = [&](Explanation wider, std::size_t most_remaining) {
    const std::size_t left = wider.remaining();
    if ((left > 0 && left + 4 > explanation.remaining()) || left > most_remaining) return;
    explanation = std::move(wider);
    explanation.complexity += 0.2;
  };
  if (candidate.fitted_pixels > least_shift && problem_.find_subpixel_bits &&
      explanation.tolerances.subpixel_bits > 4 && !remains_on_outlines(explanation)) {
    Explanation wider = explanation;
    wider.tolerances.subpixel_bits = 4;
    wider.compare_again(problem_.file);
    take_if_better(std::move(wider), explanation.remaining());
  }
  // An encoding that was fitted to snapped triangles is off by as much as they are.
  const std::size_t covered = explanation.comparison.report.covered;
  const bool is_snapped = explanation.tolerances.subpixel_bits < 8 && explanation.remaining() > 0;
  if (complexity_of(candidate.hypothesis.encoding, problem_.file) >= 1 &&
      ((is_snapped && candidate.hypothesis.encoding.parameters == 2) ||
       20 * explanation.remaining() > covered)) {
    Explanation wider = explanation;
    allow_lost_precision(wider);
    // A wrong curve comes that close too, though not everywhere.
    take_if_better(std::move(wider), covered / 200);
  }
  explain_visibility(problem_, explanation);
  return explanation;
}

Explanation Verifier::with_any_rounding(Explanation as_given) const {
  allow_rounded_pose(as_given);
  Tolerances& tolerances = as_given.tolerances;
  tolerances.eye_rounding = pose_rounding * (glm::length(as_given.hypothesis.pose.eye) + 1);
  // Together with the snapping distance it stays short of a tenth of a pixel.
  tolerances.most_rounding =
      std::max(least_shift - 0.01 - std::exp2(-tolerances.subpixel_bits), 0.0);
  as_given.compare_again(problem_.file);
  return as_given;
}

void Verifier::allow_lost_precision(Explanation& explanation) const {
  if (explanation.tolerances.relative >= problem_.tolerances.relative + half_float_step) return;
  explanation.tolerances.relative += half_float_step;
  explanation.notes.emplace_back(
      "Beneath the causes the depth is right to 0.1%, as half floats are. That much was allowed.");
  explanation.compare_again(problem_.file);
}

}  // namespace rayster::diagnosis
