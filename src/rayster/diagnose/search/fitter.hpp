// Fits a camera together with an encoding, and adds the result to the candidates.
#pragma once

#include "rayster/diagnose/search/candidates.hpp"

namespace rayster::diagnosis {

class Fitter {
 public:
  Fitter(const Problem& problem, const PixelSamples& few, Candidates& candidates)
      : problem_(problem), few_(few), candidates_(candidates), right_(null_hypothesis(problem)) {}

  /// `doubt` is as for `fit_camera`.
  void fit_from(Hypothesis start, const Freedom& freedom, double doubt);
  /// For a camera that was fitted to the few samples already.
  void add_fitted(Hypothesis fit);

 private:
  double merit_of(const Hypothesis& fit) const;
  void drop_needless_confusions(Hypothesis& fit) const;

  const Problem& problem_;
  const PixelSamples& few_;
  Candidates& candidates_;
  Hypothesis right_;
};

}  // namespace rayster::diagnosis
