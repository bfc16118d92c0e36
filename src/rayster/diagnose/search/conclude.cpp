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

bool is_all_but_explained(const Explanation& explanation) {
  return 200 * explanation.remaining() <= explanation.comparison.report.covered;
}

}  // namespace

void Candidates::add_alternatives(Explanation& explanation) const {
  const std::set<std::string> ids = ids_in(explanation.causes);
  for (const Candidate& other : all_) {
    const std::set<std::string> others = ids_in(other.causes);
    const bool ties = other.hypothesis.score > explanation.hypothesis.score - score_tie &&
                      other.causes.size() <= ids.size() &&
                      other.hypothesis.freedom == explanation.hypothesis.freedom;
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
const Candidate& Candidates::best_at(double price, double price_of_fit) const {
  return *std::ranges::max_element(all_, {}, [&](const Candidate& candidate) {
    const bool is_fitted = candidate.hypothesis.freedom.count() > 0;
    const double score = candidate.hypothesis.score - (is_fitted ? price_of_fit : 0);
    return candidate.has_tiny_fit() ? -HUGE_VAL : score - price * candidate.complexity;
  });
}

void Candidates::try_multisampling(const Candidate& candidate) {
  const bool is_best = candidate.hypothesis.score == best_.hypothesis.score;
  Explanation smooth = is_best ? best_ : verifier_.explain(candidate);
  // Blended outlines hide the snapping that would tell the subpixel bits, and the steps of halves.
  if (problem_.find_subpixel_bits && smooth.tolerances.subpixel_bits > 4) {
    smooth.tolerances.subpixel_bits = 4;
    smooth.compare_again(problem_.file);
  }
  // With two fitted numbers, a wrong curve would pass as well.
  if (candidate.hypothesis.encoding.parameters < 2 && is_off_where_flat(smooth)) {
    verifier_.allow_half_float_step(smooth);
  }
  if (explain_multisampling(problem_, smooth)) keep_if_better(std::move(smooth));
}

// Beneath another cause, errors that stay within a half float's step are no sensor's.
void Candidates::try_half_floats(const Candidate& candidate) {
  if (candidate.inliers < 0.45 ||
      (is_all_but_explained(best_) && best_.complexity < candidate.complexity + 0.5)) {
    return;
  }
  Explanation coarse = verifier_.start(candidate);
  if (coarse.causes.empty() && !is_off_where_flat(coarse)) return;
  verifier_.allow_half_float_step(coarse);
  coarse.complexity += 0.2;
  if (!is_off_where_flat(coarse)) explain_visibility(problem_, coarse);
  if (!coarse.causes.empty() && is_all_but_explained(coarse)) keep_if_better(std::move(coarse));
}

Explanation Candidates::conclude() {
  // Most of the picture may be clipped away or missing. That is costly to try, so it comes last.
  if (best_.causes.empty() && all_[0].inliers <= 0.3) try_visibility_alone();
  // A fit can raise the score a good deal just by following how one floor was snapped.
  std::vector<const Candidate*> tried;
  for (const Candidate* candidate :
       {&best_at(1.5, score_tie), &best_at(0.2, 1.5), &best_at(0.4, score_tie)}) {
    if (best_.remaining() == 0 || candidate->inliers <= 0.3 ||
        std::ranges::count(tried, candidate) > 0)
      continue;
    tried.push_back(candidate);
    try_half_floats(*candidate);
    if (best_.remaining() > 0) try_multisampling(*candidate);
  }
  if (!is_all_but_explained(best_)) {
    Explanation noisy = verifier_.start(best_at(0.04, score_tie));
    if (explain_noise(problem_, noisy)) keep_if_better(std::move(noisy));
  }
  add_alternatives(best_);
  return best_;
}

}  // namespace rayster::diagnosis
