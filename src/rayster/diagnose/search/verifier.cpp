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
  allow_hidden_precision(candidate, explanation);
  explain_slivers(problem_, explanation);
  explain_visibility(problem_, explanation);
  if (explanation.causes.size() > candidate.causes.size())
    allow_hidden_precision(candidate, explanation);
  return explanation;
}

// Beneath a gross mistake low precision cannot be measured: a fit is not exact enough to repeat the
// snapping, and other numbers hide the steps of half floats.
void Verifier::allow_hidden_precision(const Candidate& candidate, Explanation& explanation) const {
  const auto take_if_better = [&](Explanation wider, std::size_t most_remaining) {
    const std::size_t left = wider.remaining();
    if ((left > 0 && left + 4 > explanation.remaining()) || left > most_remaining) return;
    explanation = std::move(wider);
    explanation.complexity += 0.2;
  };
  const Encoding& encoding = candidate.hypothesis.encoding;
  const std::size_t few = explanation.comparison.report.covered / 200;
  const bool is_fitted = candidate.fitted_pixels > least_shift / 2 || encoding.parameters > 0;
  // A rounded pose moves some vertices to the next point of the grid.
  const bool may_be_snapped = candidate.rounded_pose && candidate.causes.empty()
                                  ? explanation.remaining() <= few
                                  : is_fitted && !remains_on_outlines(explanation);
  if (may_be_snapped && explanation.remaining() > 0 && problem_.find_subpixel_bits &&
      explanation.tolerances.subpixel_bits > 4) {
    Explanation wider = explanation;
    allow_coarsest_snapping(wider);
    take_if_better(std::move(wider), explanation.remaining());
  }
  // An encoding that was fitted to snapped triangles is off by as much as they are.
  const bool is_snapped = explanation.tolerances.subpixel_bits < 8;
  if (complexity_of(encoding, problem_.file) >= 1 &&
      explanation.remaining() > (is_snapped ? 0 : 10 * few)) {
    Explanation wider = explanation;
    allow_half_float_step(wider);
    // A wrong curve comes that close too, though not everywhere.
    take_if_better(std::move(wider), few);
  }
}

bool Verifier::only_follows_snapping(const Candidate& candidate, const Explanation& explanation) {
  if (explanation.tolerances.subpixel_bits == problem_.tolerances.subpixel_bits ||
      !candidate.has_tiny_fit() || candidate.rounded_pose) {
    return false;
  }
  // Snapping can also make the fit of a real shift too small. Then the outlines still need it.
  if (candidate.hypothesis.freedom != Freedom{.shift = true} || explanation.remaining() > 0)
    return true;
  Candidate unmoved = candidate;
  unmoved.hypothesis.warp = {};
  Explanation without = start(unmoved);
  without.tolerances = explanation.tolerances;
  without.tolerances.relative += half_float_step;
  without.compare_again(problem_.file);
  return without.remaining() < 4 || explanation.causes.size() > candidate.causes.size();
}

Explanation Verifier::with_any_rounding(Explanation as_given) const {
  allow_rounded_pose(as_given);
  Tolerances& tolerances = as_given.tolerances;
  tolerances.eye_rounding = pose_rounding * (glm::length(as_given.hypothesis.pose.eye) + 1);
  // Together with the snapping distance it stays well short of a tenth of a pixel.
  tolerances.most_rounding = std::max(0.07 - std::exp2(-tolerances.subpixel_bits), 0.0);
  as_given.compare_again(problem_.file);
  return as_given;
}

void Verifier::allow_coarsest_snapping(Explanation& explanation) const {
  if (!problem_.find_subpixel_bits || explanation.tolerances.subpixel_bits <= 4) return;
  explanation.tolerances.subpixel_bits = 4;
  explanation.notes.emplace_back(
      "Surfaces are in place to 1/16 of a pixel, as with 4 subpixel bits. That distance was "
      "allowed.");
  explanation.compare_again(problem_.file);
}

void Verifier::allow_half_float_step(Explanation& explanation) const {
  // A tolerance that was given decides.
  if (problem_.tolerances.relative > 0) return;
  if (explanation.tolerances.relative >= half_float_step) return;
  explanation.tolerances.relative += half_float_step;
  explanation.notes.emplace_back(
      "Beneath the causes the depth is right to 0.1%, as half floats are. That much was allowed.");
  explanation.compare_again(problem_.file);
}

}  // namespace rayster::diagnosis
