// The hypotheses that have been scored so far, and the best explanation among them.
#pragma once

#include "rayster/diagnose/search/samples.hpp"
#include "rayster/diagnose/search/verifier.hpp"

namespace rayster::diagnosis {

/// Scores that differ by less are equal.
inline constexpr double score_tie = 0.03;

class Candidates {
 public:
  /// `as_given` is the explanation that has no causes.
  Candidates(const Problem& problem, const Explanation& as_given);

  const PixelSamples& samples() const { return samples_; }
  const Explanation& best() const { return best_; }
  double top_score() const;
  /// Those with cameras that nothing was fitted to, each camera once, the highest score first.
  std::vector<Hypothesis> best_unfitted(std::size_t count) const;
  /// The simplest that scores nearly as high as any, of those with a fitted warp.
  std::optional<Hypothesis> best_warped() const;
  /// Whether most pixels are all but right as they are.
  bool is_nearly_right() const { return all_[0].inliers > 0.9; }

  /// Adds this camera with each encoding that is worth its causes. With `trusted`, it is held
  /// against the pixels even if it scores no higher than a simpler one.
  void add(Hypothesis hypothesis, bool trusted = false);

  /// Holds the most promising new ones against every pixel. True once nothing remains.
  bool verify();

  /// In a file too coarse for a fit to find a rounded pose, allows any. True if nothing remains.
  bool try_any_rounding(const Explanation& as_given);

  /// The best explanation, with anti-aliasing or noise if they account for what remains.
  Explanation conclude();

 private:
  void try_visibility_alone();
  bool is_coarse() const;
  bool is_needless(const Candidate& candidate) const;
  void keep_if_better(Explanation explanation);
  // conclude.cpp
  const Candidate& best_at(double price, double price_of_fit) const;
  void try_multisampling(const Candidate& candidate);
  void try_half_floats(const Candidate& candidate);
  void add_alternatives(Explanation& explanation) const;

  const Problem& problem_;
  PixelSamples samples_;
  std::vector<Candidate> all_;  // the first has no causes
  Explanation best_;
  Verifier verifier_;
};

}  // namespace rayster::diagnosis
