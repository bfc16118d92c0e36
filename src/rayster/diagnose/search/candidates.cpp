#include "rayster/diagnose/search/candidates.hpp"

#include <algorithm>
#include <cmath>

#include "rayster/diagnose/causes/picture.hpp"
#include "rayster/diagnose/causes/pose.hpp"
#include "rayster/diagnose/causes/residual.hpp"
#include "rayster/diagnose/causes/values.hpp"
#include "rayster/diagnose/search/fit_encoding.hpp"

namespace rayster::diagnosis {

namespace {

// Each cause has to halve what remains. A few pixels are no reason for another.
double cost_of(const Explanation& explanation) {
  return (static_cast<double>(explanation.remaining()) + 3) * std::exp2(explanation.complexity);
}

// Over three causes come near to anything, so they have to be exact at every pixel.
bool has_too_many_causes(const Explanation& explanation) {
  const auto is_inexact = [](const Cause& cause) {
    return cause.id == "multisampled" || cause.id == "sensor-noise";
  };
  return explanation.causes.size() > 3 &&
         (explanation.remaining() > 0 || std::ranges::any_of(explanation.causes, is_inexact));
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

}  // namespace

Candidates::Candidates(const Problem& problem, const Explanation& as_given)
    : problem_(problem),
      samples_(choose_samples(problem, 2000)),
      best_(as_given),
      verifier_(problem, as_given) {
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
  // A small turn looks like a shift, and is likelier than one by odd numbers.
  if (!is_usual_shift(hypothesis.warp.offset, meant)) base.complexity += 0.15;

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
    const bool shift_fits_better = own.freedom.rigid &&
                                   other.hypothesis.freedom == Freedom{.shift = true} &&
                                   other.causes.size() <= candidate.causes.size() &&
                                   other.hypothesis.score > own.score + score_tie;
    // Outlines can show a shift that the depths do not, so only a rigid fit must earn its place.
    const double needed = own.freedom.rigid ? score_tie : -score_tie;
    return shift_fits_better || (is_rival && own.score < other.hypothesis.score + needed);
  });
}

void Candidates::keep_if_better(Explanation explanation) {
  if (cost_of(explanation) < cost_of(best_) && is_supported(explanation) &&
      !has_too_many_causes(explanation)) {
    best_ = std::move(explanation);
  }
}

// Whether the file's steps hide what rounding a pose does to the depths.
bool Candidates::is_coarse() const {
  if (samples_.surface.empty()) return false;
  const PixelSample& middle = samples_.surface[samples_.surface.size() / 2];
  return middle.step > pose_rounding / 2 * std::abs(middle.value);
}

bool Candidates::try_any_rounding(const Explanation& as_given) {
  const bool is_shifted =
      distance_between(best_.hypothesis.warp, {}, problem_.file.size()) > least_shift;
  if (is_coarse() && (best_.remaining() > 0 || (!best_.causes.empty() && !is_shifted))) {
    Explanation rounded = verifier_.with_any_rounding(as_given);
    if (rounded.remaining() == 0) best_ = std::move(rounded);
  }
  return best_.remaining() == 0;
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
    Explanation explanation = verifier_.explain(*candidate);
    if (!verifier_.only_follows_snapping(*candidate, explanation))
      keep_if_better(std::move(explanation));
  }
  return best_.remaining() == 0;
}

}  // namespace rayster::diagnosis
