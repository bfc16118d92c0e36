#include "rayster/diagnose/search/candidates.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "rayster/diagnose/causes/picture.hpp"
#include "rayster/diagnose/causes/pose.hpp"
#include "rayster/diagnose/causes/residual.hpp"
#include "rayster/diagnose/causes/values.hpp"
#include "rayster/diagnose/search/fit_encoding.hpp"

namespace rayster::diagnosis {

namespace {

// Scores that differ by less are equal.
constexpr double score_tie = 0.03;
// In pixels. It is beyond the snapping distance of the coarsest rasterizer, 1/16.
constexpr double least_shift = 0.08;

// Each cause has to halve what remains. A few pixels are no reason for another.
double cost_of(const Explanation& explanation) {
  return (static_cast<double>(explanation.remaining()) + 3) * std::exp2(explanation.complexity);
}

// Most of the file must be right under it, and in more than a few pixels.
bool is_supported(const Explanation& explanation) {
  const DepthComparison& comparison = explanation.comparison;
  std::size_t right = 0, wrong = 0;
  for (std::size_t i = 0; i < comparison.depth.pixels.size(); ++i) {
    if (comparison.depth.pixels[i] == 0) continue;
    ++(comparison.report.classes.pixels[i] == PixelClass::unexplained ? wrong : right);
  }
  return right >=
             std::max<std::size_t>(4 * wrong, 4 + explanation.hypothesis.freedom.count() * 2) &&
         4 * explanation.remaining() <= comparison.report.covered;
}

// Under an encoding whose step spans a tenth of the depth, as a mask's does, anything matches.
bool resolves_depth(const Observation& seen, const Encoding& encoding) {
  const auto is_fine = [&](const Correspondence& pair) {
    const LinearPair linear = linear_pair(pair, encoding);
    return linear.y_step < 0.1 * std::abs(encoding.gain * linear.x_per_depth * pair.depth);
  };
  return 3 * std::ranges::count_if(seen.pairs, is_fine) > std::ssize(seen.pairs);
}

// Snapping shows inside slanted triangles too. Without that, the fit is just not exact yet.
bool remains_on_outlines(const Explanation& explanation) {
  return std::ranges::all_of(explanation.comparison.unexplained_pixels(), [&](glm::ivec2 pixel) {
    return is_on_outline(explanation.reference->depth, pixel);
  });
}

std::set<std::string> ids_in(const std::vector<Cause>& causes) {
  std::set<std::string> ids;
  for (const Cause& cause : causes) ids.insert(cause.id);
  return ids;
}

}  // namespace

Candidates::Candidates(const Problem& problem, const Explanation& as_given)
    : problem_(problem), samples_(choose_samples(problem, 2000)), best_(as_given) {
  traced_.emplace_back(as_given.hypothesis, as_given.reference);
  const Observation seen = observe(problem, samples_, as_given.hypothesis);
  Candidate& first =
      all_.emplace_back(Candidate{.hypothesis = as_given.hypothesis, .verified = true});
  first.hypothesis.score = best_.hypothesis.score = score_of(seen, first.hypothesis.encoding);
  first.inliers = inlier_fraction(seen, first.hypothesis.encoding);
  if (first.inliers > 0.3) try_visibility_alone();
}

void Candidates::try_visibility_alone() {
  Explanation visible = best_;
  explain_visibility(problem_, visible);
  if (!visible.causes.empty()) explain_snapping(problem_, visible);
  keep_if_better(std::move(visible));
}

double Candidates::top_score() const {
  double top = -HUGE_VAL;
  for (const Candidate& candidate : all_) top = std::max(top, candidate.hypothesis.score);
  return top;
}

std::vector<Hypothesis> Candidates::best_unfitted(std::size_t count) const {
  std::vector<Candidate> sorted = all_;
  std::ranges::stable_sort(sorted, std::greater(), [](const Candidate& candidate) {
    return candidate.hypothesis.score - 0.1 * candidate.complexity;
  });
  std::vector<Hypothesis> best;
  for (const Candidate& candidate : sorted) {
    const Hypothesis& next = candidate.hypothesis;
    const auto is_same = [&](const Hypothesis& other) {
      return other.flip == next.flip && have_one_camera(other, next);
    };
    if (best.size() < count && next.freedom.count() == 0 && std::ranges::none_of(best, is_same)) {
      best.push_back(next);
    }
  }
  return best;
}

std::optional<Hypothesis> Candidates::best_warped() const {
  const Candidate* best = nullptr;
  const double top = top_score();
  for (const Candidate& candidate : all_) {
    if (candidate.hypothesis.warp == Warp{} || candidate.hypothesis.score < top - 0.3) continue;
    if (best == nullptr || candidate.complexity < best->complexity) best = &candidate;
  }
  return best != nullptr ? std::optional(best->hypothesis) : std::nullopt;
}

void Candidates::add(Hypothesis hypothesis, bool trusted) {
  const CameraModel& meant = problem_.meant.camera;
  const Observation seen = observe(problem_, samples_, hypothesis);
  Candidate base{.causes = picture_causes(hypothesis, meant), .trusted = trusted};
  base.causes.insert(base.causes.end(), hypothesis.confusions.begin(), hypothesis.confusions.end());
  base.fitted_pixels = distance_between(hypothesis.warp, {}, meant.size());
  // Less than the snapping distance is no mistake, and would explain a stray pixel away.
  const double least = 2 * std::exp2(-problem_.tolerances.subpixel_bits);
  if (hypothesis.warp != Warp{} && base.fitted_pixels <= least) return;
  if (hypothesis.freedom.rigid) {
    const RigidError error = rigid_error(hypothesis, seen, meant);
    base.rounded_pose = error.is_rounding;
    if (!error.is_rounding && error.pixels <= least) return;
    if (!error.is_rounding) base.causes.push_back(pose_offset_cause(hypothesis));
    base.fitted_pixels += error.is_rounding ? 0 : error.pixels;
  }
  // Both flips are one half turn.
  base.complexity = hypothesis.rarity + 0.03 * hypothesis.freedom.count() -
                    (hypothesis.flip.x && hypothesis.flip.y ? 0.6 : 0);

  const CameraModel camera = camera_of(hypothesis, meant);
  for (const FittedEncoding& fit : fit_encodings(seen, problem_)) {
    if (fit.score < top_score() - 3 && fit.encoding != hypothesis.encoding) continue;
    for (NamedEncoding& name : name_encoding(fit.encoding, problem_.file, camera)) {
      const double score = score_of(seen, name.encoding);
      if (score < fit.score - score_tie) continue;
      if (!resolves_depth(seen, name.encoding)) break;
      Candidate candidate = base;
      candidate.hypothesis = hypothesis;
      candidate.hypothesis.encoding = name.encoding;
      candidate.hypothesis.score = score;
      candidate.causes.insert(candidate.causes.end(), name.causes.begin(), name.causes.end());
      candidate.complexity += candidate.causes.size() + 0.1 * name.encoding.parameters;
      candidate.inliers = inlier_fraction(seen, name.encoding);
      all_.push_back(std::move(candidate));
      break;
    }
  }
}

// A fitted number has to raise the score. So does a rounded pose, over a shift that is named.
bool Candidates::is_needless(const Candidate& candidate) const {
  const Hypothesis& own = candidate.hypothesis;
  const bool culls = own.sees_through_backs && !problem_.meant.cull;
  if (candidate.causes.empty() && !candidate.rounded_pose && !culls) return true;
  if (candidate.trusted || own.freedom.count() == 0) return false;
  return std::ranges::any_of(all_, [&](const Candidate& other) {
    const bool is_rival = other.complexity < candidate.complexity - 0.06 ||
                          (candidate.rounded_pose && other.fitted_pixels > 0.02);
    // Outlines can show a shift that the depths do not, so only a rigid fit must earn its place.
    const double needed = own.freedom.rigid ? score_tie : -score_tie;
    return is_rival && own.score < other.hypothesis.score + needed;
  });
}

Explanation Candidates::start_explanation(const Candidate& candidate) {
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
  if (candidate.rounded_pose) {
    explanation.tolerances.pose_rounding = pose_rounding;
    explanation.notes.emplace_back(
        "The poses differ by no more than rounding a matrix to four decimals does. That much was "
        "allowed.");
  }
  if (hypothesis.encoding.parameters > 0) explanation.tolerances.relative += 2e-5;  // of the fit
  explanation.compare_again(problem_.file);
  return explanation;
}

Explanation Candidates::explain(const Candidate& candidate) {
  Explanation explanation = start_explanation(candidate);
  explain_snapping(problem_, explanation);
  // Beneath a gross mistake low precision cannot be measured: the fit is not exact enough to repeat
  // the snapping, and other numbers hide the steps of half floats.
  const auto allow = [&](const Tolerances& wider, std::size_t most_remaining) {
    if (explanation.remaining() == 0) return;
    DepthComparison comparison =
        compare(explanation.decoder(problem_.file), *explanation.reference, wider);
    if (comparison.report.unexplained + 4 > explanation.remaining() &&
        comparison.report.unexplained > 0)
      return;
    if (comparison.report.unexplained > most_remaining) return;
    explanation.tolerances = wider;
    explanation.comparison = std::move(comparison);
    explanation.complexity += 0.2;
  };
  Tolerances wider = explanation.tolerances;
  if (candidate.fitted_pixels > least_shift && problem_.find_subpixel_bits &&
      wider.subpixel_bits > 4 && !remains_on_outlines(explanation)) {
    wider.subpixel_bits = 4;
    allow(wider, explanation.remaining());
  }
  if (complexity_of(candidate.hypothesis.encoding, problem_.file) >= 1 &&
      candidate.hypothesis.score > all_[0].hypothesis.score + 1 &&
      20 * explanation.remaining() > explanation.comparison.report.covered) {
    wider = explanation.tolerances;
    wider.relative += 0x1p-10;
    // A wrong curve comes that close too, though not everywhere.
    allow(wider, explanation.comparison.report.covered / 200);
  }
  const std::size_t causes = explanation.causes.size();
  explain_visibility(problem_, explanation);
  if (explanation.causes.size() > causes) explain_snapping(problem_, explanation);
  return explanation;
}

void Candidates::keep_if_better(Explanation explanation) {
  if (cost_of(explanation) < cost_of(best_) && is_supported(explanation)) {
    best_ = std::move(explanation);
  }
}

bool Candidates::verify() {
  std::vector<Candidate*> promising;
  const double top = top_score();
  for (Candidate& candidate : all_) {
    if (!candidate.verified && candidate.inliers > 0.45 && candidate.hypothesis.score > top - 1.5 &&
        !is_needless(candidate)) {
      promising.push_back(&candidate);
    }
  }
  std::ranges::stable_sort(promising, {}, [](const Candidate* candidate) {
    return std::pair(!candidate->trusted, candidate->complexity);
  });
  int left = 5;
  for (Candidate* candidate : promising) {
    if (left == 0) break;
    if (3 * std::exp2(candidate->complexity) >= cost_of(best_)) continue;
    // What remains may be stray pixels, which nothing explains. Then the score has to rise.
    if (!best_.causes.empty() && !candidate->trusted && candidate->complexity > best_.complexity &&
        candidate->hypothesis.score < best_.hypothesis.score + score_tie / 3) {
      continue;
    }
    --left;
    candidate->verified = true;
    keep_if_better(explain(*candidate));
  }
  return best_.remaining() == 0;
}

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

Explanation Candidates::conclude() {
  // Most of the picture may be clipped away or missing. That is costly to try, so it comes last.
  if (best_.causes.empty() && all_[0].inliers <= 0.3) try_visibility_alone();
  // Both blur the score, so the simplest that comes near the top is taken. A tiny fit raises it by
  // following the way in which one large triangle was snapped.
  const auto best_with = [&](double price) -> const Candidate& {
    return *std::ranges::max_element(all_, {}, [&](const Candidate& candidate) {
      const Freedom& freedom = candidate.hypothesis.freedom;
      const bool tiny =
          freedom.count() > 0 && candidate.fitted_pixels < (freedom.rigid ? 0.2 : least_shift);
      const double score = candidate.hypothesis.score - (freedom.count() > 0 ? score_tie : 0);
      return tiny ? -HUGE_VAL : score - price * candidate.complexity;
    });
  };
  if (best_.remaining() > 0 && best_with(0.4).inliers > 0.3) {
    const Candidate& candidate = best_with(0.4);
    const bool is_best = candidate.hypothesis.score == best_.hypothesis.score;
    Explanation smooth = is_best ? best_ : explain(candidate);
    // Blended outlines hide the snapping that would tell the subpixel bits.
    if (problem_.find_subpixel_bits && smooth.tolerances.subpixel_bits > 4) {
      smooth.tolerances.subpixel_bits = 4;
      smooth.compare_again(problem_.file);
    }
    if (explain_multisampling(problem_, smooth)) keep_if_better(std::move(smooth));
  }
  if (200 * best_.remaining() > best_.comparison.report.covered) {
    Explanation noisy = start_explanation(best_with(0.04));
    if (explain_noise(problem_, noisy)) keep_if_better(std::move(noisy));
  }
  add_alternatives(best_);
  return best_;
}

}  // namespace rayster::diagnosis
