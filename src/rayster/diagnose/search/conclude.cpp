// The last step of the search: what no camera and no encoding accounts for.
#include <algorithm>
#include <cmath>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "rayster/diagnose/causes/residual.hpp"
#include "rayster/diagnose/search/candidates.hpp"

namespace rayster::diagnosis {

namespace {

std::set<std::string> ids_in(const std::vector<Cause>& causes) {
  std::set<std::string> ids;
  for (const Cause& cause : causes) ids.insert(cause.id);
  return ids;
}

}  // namespace

void Candidates::add_alternatives(Explanation& explanation) const {
  const std::set<std::string> ids = ids_in(explanation.causes);
  for (const Candidate& other : all_) {
    const std::set<std::string> others = ids_in(other.causes);
    const bool ties =
        other.hypothesis.score > explanation.hypothesis.score - score_tie &&
        other.causes.size() <= ids.size() &&
        (other.hypothesis.freedom.count() > 0) == (explanation.hypothesis.freedom.count() > 0);
    const auto replaced = std::ranges::find_if(
        explanation.causes, [&](const Cause& cause) { return !others.contains(cause.id); });
    if (!ties || replaced == explanation.causes.end() || other.causes.size() < ids.size()) continue;
    for (const std::string& id : others) {
      if (!ids.contains(id)) replaced->alternatives.push_back(id);
    }
  }
  for (Cause& cause : explanation.causes) {
    const std::set<std::string> unique(cause.alternatives.begin(), cause.alternatives.end());
    cause.alternatives.assign(unique.begin(), unique.end());
    if (unique.empty()) continue;
    cause.detail += fmt::format(" This view cannot tell that from {}.", fmt::join(unique, " or "));
  }
}

// Anti-aliasing and noise blur the score, so each cause has this `price` in it.
const Candidate& Candidates::best_at(double price) const {
  return *std::ranges::max_element(all_, {}, [&](const Candidate& candidate) {
    const bool is_fitted = candidate.hypothesis.freedom.count() > 0;
    const double score = candidate.hypothesis.score - (is_fitted ? score_tie : 0);
    return candidate.has_tiny_fit() ? -HUGE_VAL : score - price * candidate.complexity;
  });
}

void Candidates::try_multisampling(const Candidate& candidate) {
  if (best_.remaining() == 0 || candidate.inliers <= 0.3) return;
  const bool is_best = candidate.hypothesis.score == best_.hypothesis.score;
  Explanation smooth = is_best ? best_ : verifier_.explain(candidate);
  // Blended outlines hide the snapping that would tell the subpixel bits, and the steps of halves.
  if (problem_.find_subpixel_bits && smooth.tolerances.subpixel_bits > 4) {
    smooth.tolerances.subpixel_bits = 4;
    smooth.compare_again(problem_.file);
  }
  if (is_off_where_flat(smooth)) verifier_.allow_lost_precision(smooth);
  if (explain_multisampling(problem_, smooth)) keep_if_better(std::move(smooth));
}

// Beneath another cause, errors that stay within a half float's step are no sensor's.
void Candidates::try_noise() {
  const auto is_explained = [](const Explanation& explanation) {
    return 200 * explanation.remaining() <= explanation.comparison.report.covered;
  };
  if (is_explained(best_)) return;
  Explanation noisy = verifier_.start(best_at(0.04));
  if (best_at(0.04).inliers > 0.3 && is_off_where_flat(noisy)) {
    Explanation coarse = noisy;
    verifier_.allow_lost_precision(coarse);
    if (!is_off_where_flat(coarse)) explain_visibility(problem_, coarse);
    if (!coarse.causes.empty() && is_explained(coarse)) return keep_if_better(std::move(coarse));
  }
  if (explain_noise(problem_, noisy)) keep_if_better(std::move(noisy));
}

Explanation Candidates::conclude() {
  // Most of the picture may be clipped away or missing. That is costly to try, so it comes last.
  if (best_.causes.empty() && best_.remaining() > 0 && all_[0].inliers <= 0.3)
    try_visibility_alone();
  // Fitting one snapped floor can raise the score by more than a gross mistake's price.
  const Candidate &simple = best_at(1.5), &likely = best_at(0.4);
  if (&simple != &likely) try_multisampling(simple);
  try_multisampling(likely);
  try_noise();
  add_alternatives(best_);
  return best_;
}

}  // namespace rayster::diagnosis
