// Finds what the values mean, given the depths that they stand for.
#pragma once

#include "rayster/diagnose/search/samples.hpp"

namespace rayster::diagnosis {

struct FittedEncoding {
  Encoding encoding;
  double score = 0;
};

/// About the number of mistakes in it, and a little more for each fitted number.
double complexity_of(const Encoding& encoding, const DepthFile& file);

/// The gain and the bias, as far as `family` has parameters: Theil and Sen's line, then iteratively
/// reweighted least squares with Cauchy's weights.
Encoding fit_encoding(Encoding family, const Observation& observation);

/// Of all the families, each that scores more than all the simpler ones, the simplest first.
std::vector<FittedEncoding> fit_encodings(const Observation& observation, const Problem& problem);

/// Plain or scaled depth, if a fitted encoding differs from that by under 0.15%, and by less than
/// `clarity` times its own errors. Truncation and snapping have such a bias, which is no mistake.
std::optional<Encoding> plainer_encoding(const Encoding& encoding, const Observation& observation,
                                         const DepthFile& file, double clarity);

}  // namespace rayster::diagnosis
