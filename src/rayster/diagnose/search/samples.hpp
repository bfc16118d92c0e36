// Tries a hypothesis on a few pixels of the file, and scores it.
//
// The score is the information that a hypothesis has about a value, in nats: the logarithm of the
// values' spread over the error with which it predicts them, averaged over the pixels. So 1 is
// chance, 5 is a sensor's noise and 10 is exact, in any unit, and an outlier only loses its own
// part.
#pragma once

#include "rayster/diagnose/hypothesis.hpp"

namespace rayster::diagnosis {

struct PixelSample {
  glm::ivec2 pixel{0};  ///< in the file, before any flip
  double value = 0, step = 0;
};

struct PixelSamples {
  std::vector<PixelSample> surface;  ///< by rising value
  std::vector<glm::ivec2> background;
  double spread = 0;  ///< of the values
};

/// About `count` pixels of what the file covers, and a fifth as many of its background.
PixelSamples choose_samples(const Problem& problem, std::size_t count);

/// The same of the pixels beside the file's silhouettes.
PixelSamples choose_outline_samples(const Problem& problem, std::size_t count);

/// A sample, and the surface that its ray met. Vectors are in view space.
struct Correspondence {
  PixelSample sample;
  glm::dvec2 position{0};
  ViewRay ray;
  double depth = 0;
  glm::dvec3 normal{0};
  glm::dvec2 slope{0};          ///< of depth, for each pixel
  glm::dvec2 stretch_slope{0};  ///< of the logarithm of the ray's stretch
};

struct Observation {
  std::vector<Correspondence> pairs;  ///< in the samples' order
  std::size_t samples = 0;            ///< of the surface, met or not
  double spread = 0;
  double covered_background = 0;  ///< the fraction of the background's samples that met something
  double back_faces = 0;          ///< the fraction of all rays that met a back first
};

/// Casts the rays of all the hypotheses in one batch.
std::vector<Observation> observe(const Problem& problem, const PixelSamples& samples,
                                 std::span<const Hypothesis> hypotheses);
Observation observe(const Problem& problem, const PixelSamples& samples,
                    const Hypothesis& hypothesis);

/// A correspondence in terms of an encoding, whose gain and bias play no part in it.
struct LinearPair {
  double x = 0, y = 0;  ///< the curve of the depth, and the linearised value
  double x_per_depth = 0;
  glm::dvec2 x_slope{0};  ///< for each pixel
  double y_per_value = 0, y_step = 0;
};
LinearPair linear_pair(const Correspondence& pair, const Encoding& encoding);

double score_of(const Observation& observation, const Encoding& encoding);

/// The fraction of the samples that the encoding predicts as well as a renderer of low precision.
double inlier_fraction(const Observation& observation, const Encoding& encoding);

/// A rougher score for any encoding that keeps the order of the depths or of the ray lengths.
double monotonic_score(const Observation& observation);

}  // namespace rayster::diagnosis
