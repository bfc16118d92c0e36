#include "rayster/diagnose/search/fit_encoding.hpp"

#include <glm/geometric.hpp>

#include "rayster/base/parallel.hpp"
#include "rayster/diagnose/numbers.hpp"

namespace rayster::diagnosis {

namespace {

using Curve = Encoding::Curve;
using Transfer = Encoding::Transfer;

// Window depth, reversed window depth and OpenGL's NDC z, for the camera's own planes.
void add_own_buffers(const DepthFile& file, std::vector<Encoding>& families) {
  std::vector<double> whites{file.full_scale()};
  if (file.unit() != whites[0]) whites.push_back(file.unit());
  for (const double white : whites) {
    for (const auto& [gain, bias] : {std::pair(-1, 1), std::pair(1, 0), std::pair(-2, 1)}) {
      families.push_back(
          {.curve = Curve::ndc_z, .gain = gain * white, .bias = bias * white, .white = white});
    }
  }
}

// The commoner first.
std::vector<Encoding> families_for(const Problem& problem) {
  const DepthFile& file = problem.file;
  const bool perspective = problem.meant.camera.is_perspective();
  std::vector<Encoding> families{{.gain = file.unit()}, {.parameters = 1}};
  // Two free numbers would fit any picture of two walls, or of one.
  if (file.has_many_levels()) {
    families.push_back({.curve = Curve::reciprocal, .parameters = 1});
    families.push_back({.parameters = 2});
    families.push_back({.curve = Curve::reciprocal, .parameters = 2});
    if (perspective) families.push_back({Curve::reciprocal, Transfer::reciprocal, 2});
    for (const double shift : {0, 1}) {
      families.push_back({.curve = Curve::logarithm, .parameters = 2, .shift = shift});
    }
  }
  const double white = file.full_scale();
  if (file.has_many_levels() && file.range().x >= 0 && file.range().y <= 1.001 * white) {
    for (const Curve curve : {Curve::linear, Curve::reciprocal}) {
      families.push_back(
          {.curve = curve, .transfer = Transfer::srgb, .parameters = 2, .white = white});
      families.push_back({curve, Transfer::power, 2, false, 1, 0, 0, 1 / 2.2, white});
    }
    families.push_back({.transfer = Transfer::inverse_srgb, .parameters = 2, .white = white});
    for (const double exponent : {2.2, 1 / 2.4, 1 / 2.0, 1 / 1.8}) {
      families.push_back(
          {.transfer = Transfer::power, .parameters = 2, .exponent = exponent, .white = white});
    }
  }
  for (std::size_t i = 0, count = families.size(); perspective && i < count; ++i) {
    if (families[i].transfer == Transfer::reciprocal) continue;
    families.push_back(families[i]);
    families.back().radial = true;
  }
  add_own_buffers(file, families);
  return families;
}

Observation thinned(const Observation& observation, std::size_t count) {
  const std::size_t stride = observation.pairs.size() / count + 1;
  Observation few{{},
                  (observation.samples + stride - 1) / stride,
                  observation.spread,
                  observation.covered_background};
  for (std::size_t i = 0; i < observation.pairs.size(); i += stride) {
    few.pairs.push_back(observation.pairs[i]);
  }
  return few;
}

// Theil and Sen's line fails once a quarter of the pairs are outliers, as behind a missing object.
// Then one through two good pairs is far nearer to most of the rest (Rousseeuw 1984).
void try_lines_through_pairs(const std::vector<LinearPair>& pairs, Encoding& line) {
  const auto misfit = [&](double gain, double bias) {
    std::vector<double> sizes;
    for (std::size_t i = 0; i < pairs.size(); i += pairs.size() / 40 + 1) {
      sizes.push_back(std::abs(pairs[i].y - bias - gain * pairs[i].x));
    }
    return quantile(std::move(sizes), 0.4);
  };
  double least = misfit(line.gain, line.bias) / 5;
  for (std::size_t k = 0; k < 12; ++k) {
    const LinearPair& a = pairs[(2 * k + 1) * pairs.size() / 24];
    const LinearPair& b = pairs[(2 * k + 8) % 24 * pairs.size() / 24];
    const double gain = (b.y - a.y) / (b.x - a.x), bias = a.y - gain * a.x;
    if (const double size = misfit(gain, bias); std::isnormal(gain) && size < least) {
      least = size;
      line.gain = gain;
      line.bias = bias;
    }
  }
}

// A logarithmic buffer is log(1 + c depth), where c is mostly 1. Golden-section search finds
// others.
Encoding with_best_shift(Encoding encoding, const Observation& observation) {
  const auto fitted = [&](double log_shift) {
    encoding.shift = std::exp(log_shift);
    return fit_encoding(encoding, observation);
  };
  const double depth = median_of(observation.pairs, std::mem_fn(&Correspondence::depth));
  double low = std::log(std::abs(depth)) - 9, high = low + 11;
  for (int i = 0; i < 20; ++i) {
    const double left = glm::mix(low, high, 0.382), right = glm::mix(low, high, 0.618);
    if (score_of(observation, fitted(left)) > score_of(observation, fitted(right))) {
      high = right;
    } else {
      low = left;
    }
  }
  return fitted((low + high) / 2);
}

}  // namespace

double complexity_of(const Encoding& encoding, const DepthFile& file) {
  const bool plain = encoding.is_proportional() && encoding.gain == file.unit();
  const bool twice = encoding.has_gamma() && encoding.curve != Curve::linear;
  return (plain ? 0 : 1) + (encoding.radial ? 1 : 0) + (twice ? 1 : 0) + 0.1 * encoding.parameters +
         (encoding.shift != 0 && encoding.shift != 1 ? 0.1 : 0);
}

Encoding fit_encoding(Encoding family, const Observation& observation) {
  if (family.parameters == 0 || observation.pairs.empty()) return family;
  std::vector<LinearPair> pairs;
  pairs.reserve(observation.pairs.size());
  for (const Correspondence& pair : observation.pairs) pairs.push_back(linear_pair(pair, family));
  const bool free_bias = family.parameters == 2;
  const std::size_t half = pairs.size() / 2;
  std::vector<double> slopes;
  for (std::size_t i = 0; i < (free_bias ? half : pairs.size()); ++i) {
    const LinearPair& pair = pairs[i];
    slopes.push_back(free_bias ? (pairs[i + half].y - pair.y) / (pairs[i + half].x - pair.x)
                               : pair.y / pair.x);
  }
  family.gain = quantile(std::move(slopes), 0.5);
  family.bias = free_bias
                    ? median_of(pairs, [&](const LinearPair& p) { return p.y - family.gain * p.x; })
                    : 0;

  if (free_bias) try_lines_through_pairs(pairs, family);

  const auto residual = [&](const LinearPair& p) { return p.y - family.bias - family.gain * p.x; };
  std::vector<double> sigmas;
  sigmas.reserve(pairs.size());
  for (const LinearPair& pair : pairs) {
    sigmas.push_back(pair.y_step / 2 + 1e-5 * observation.spread * pair.y_per_value +
                     std::abs(family.gain) * glm::length(pair.x_slope) / 256);
  }
  for (int round = 0; round < 4; ++round) {
    std::vector<double> ratios(pairs.size());
    for (std::size_t i = 0; i < pairs.size(); ++i)
      ratios[i] = std::abs(residual(pairs[i])) / sigmas[i];
    const double width = std::max(2.0, 4 * quantile(ratios, 0.4));
    LeastSquares<3> fit;
    for (std::size_t i = 0; i < pairs.size(); ++i) {
      const double outlying = ratios[i] / width;
      // Truncation takes half a step off each value. That is fitted and dropped.
      fit.add({pairs[i].x, free_bias ? 1.0 : 0.0, free_bias ? 0 : pairs[i].y_step},
              residual(pairs[i]), 1 / (sigmas[i] * sigmas[i] * (1 + outlying * outlying)));
    }
    fit.add_prior(2, 0.1 / width);
    const auto step = fit.solve();
    family.gain += step[0];
    family.bias += step[1];
  }
  return family;
}

std::optional<Encoding> plainer_encoding(const Encoding& encoding, const Observation& observation,
                                         const DepthFile& file, double clarity) {
  if (encoding.parameters == 0 || observation.pairs.empty()) return std::nullopt;
  Encoding plain{.radial = encoding.radial, .gain = file.unit()};
  std::vector<double> ratios, errors;
  const Observation few = thinned(observation, 200);
  for (const Correspondence& pair : few.pairs) {
    const double depth = encoding.depth_of(pair.sample.value, pair.ray);
    ratios.push_back(plain.depth_of(pair.sample.value, pair.ray) / depth);
    errors.push_back(std::abs(depth / pair.depth - 1));
  }
  const double most = std::min(1.5e-3, clarity * quantile(std::move(errors), 0.9));
  const auto is_all_but = [&](double scale) {
    const auto is_near = [&](double ratio) { return std::abs(ratio / scale - 1) < most; };
    return 10 * std::ranges::count_if(ratios, is_near) >= 9 * std::ssize(ratios);
  };
  if (is_all_but(1)) return plain;
  const double scale = quantile(ratios, 0.5);
  if (encoding.parameters == 1 || !is_all_but(scale)) return std::nullopt;
  plain.parameters = 1;
  plain.gain *= scale;
  return plain;
}

std::vector<FittedEncoding> fit_encodings(const Observation& observation, const Problem& problem) {
  const auto score = [](const Observation& seen, const Encoding& encoding) {
    const bool usable = std::isnormal(encoding.gain) && std::isfinite(encoding.bias);
    return FittedEncoding{encoding, usable ? score_of(seen, encoding) : -HUGE_VAL};
  };
  // Most families fail on a few pixels already.
  const Observation few = thinned(observation, 150);
  std::vector<FittedEncoding> fits;
  for (const Encoding& family : families_for(problem)) {
    fits.push_back(score(few, fit_encoding(family, few)));
  }
  if (const Encoding best = std::ranges::max(fits, {}, &FittedEncoding::score).encoding;
      best.curve == Curve::logarithm && inlier_fraction(few, best) < 0.95) {
    fits.push_back(score(few, with_best_shift(best, few)));
  }
  const double best = std::ranges::max(fits, {}, &FittedEncoding::score).score;
  fits.erase(std::remove_if(fits.begin() + 1, fits.end(),
                            [&](const FittedEncoding& fit) { return !(fit.score > best - 1.2); }),
             fits.end());
  parallel_for(fits.size(), [&](std::size_t i) {
    fits[i] = score(observation, fit_encoding(fits[i].encoding, observation));
  });

  std::erase_if(fits, [&](const FittedEncoding& fit) {
    return plainer_encoding(fit.encoding, observation, problem.file, 4).has_value();
  });

  std::ranges::stable_sort(fits, {}, [&](const FittedEncoding& fit) {
    return complexity_of(fit.encoding, problem.file);
  });
  std::vector<FittedEncoding> front;
  for (const FittedEncoding& fit : fits) {
    const auto is_as_simple = [&](const FittedEncoding& other) {
      return complexity_of(other.encoding, problem.file) ==
             complexity_of(fit.encoding, problem.file);
    };
    constexpr double tie = 0.02;
    const auto is_better = [&](const FittedEncoding& other) {
      return !(fit.score > other.score + (is_as_simple(other) ? -tie : tie));
    };
    if (std::ranges::any_of(front, is_better)) continue;
    std::erase_if(front, [&](const FittedEncoding& other) {
      return is_as_simple(other) && other.score < fit.score - tie;
    });
    front.push_back(fit);
  }
  return front;
}

}  // namespace rayster::diagnosis
