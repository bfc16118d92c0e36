#include "rayster/diagnose/search/align.hpp"

#include <algorithm>
#include <cmath>

#include <glm/exponential.hpp>
#include <glm/geometric.hpp>

namespace rayster::diagnosis {

namespace {

// How far two series are from lying on a line: 1 - r^2, by Pearson's r.
class Correlation {
 public:
  void add(double x, double y) {
    if (count_++ == 0) first_ = {x, y};
    const glm::dvec2 point = glm::dvec2(x, y) - first_;
    sum_ += point;
    squares_ += point * point;
    products_ += point.x * point.y;
  }

  /// Two series that vary by less than `noise` of their size are alike.
  double unlikeness(glm::dvec2 noise) const {
    const glm::dvec2 mean = sum_ / count_, floor = noise * glm::abs(first_ + mean);
    const glm::dvec2 variance = squares_ / count_ - mean * mean + floor * floor;
    const double covariance = std::abs(products_ / count_ - mean.x * mean.y) + floor.x * floor.y;
    const double alike = covariance * covariance / (variance.x * variance.y);
    return std::isfinite(alike) ? std::max(1 - alike, 0.0) : 1;
  }

 private:
  double count_ = 0, products_ = 0;
  glm::dvec2 first_{0}, sum_{0}, squares_{0};
};

struct AlignedSample {
  glm::dvec2 position;
  double value;  // NaN for the background
};

// The fraction of samples whose coverage is wrong, plus how unlike the values are. Window depth is
// linear in 1 / depth, and so is the reciprocal of any multiple of depth. Reciprocals also keep the
// horizon from outweighing the rest.
double misalignment(const std::vector<AlignedSample>& samples, const Reference& reference,
                    const Reference& wide, const Warp& warp) {
  const CameraModel& camera = reference.camera;
  const glm::dvec2 size = camera.size();
  const auto is_inside = [&](glm::dvec2 p) {
    return p.x >= 0 && p.y >= 0 && p.x < size.x && p.y < size.y;
  };
  Correlation window, linear, along_ray, affine;
  double both = 0, one = 0;
  for (const AlignedSample& sample : samples) {
    const glm::dvec2 position = camera.unwarp(warp, sample.position);
    const bool central = is_inside(position);
    const glm::dvec2 at = central ? position : camera.apply(wide_view, position);
    const glm::ivec2 pixel = is_inside(at) ? at : glm::dvec2(-1);
    const double depth = pixel.x < 0 ? 0 : (central ? reference : wide).depth.at(pixel.x, pixel.y);
    if (depth == 0 || std::isnan(sample.value)) {
      one += (depth == 0) != std::isnan(sample.value) ? 1 : 0;
      continue;
    }
    ++both;
    affine.add(sample.value, depth);
    if (!camera.is_perspective()) continue;
    const glm::dvec2 slope = (position - camera.principal_point()) / camera.focal_length();
    window.add(sample.value, 1 / depth);
    linear.add(1 / sample.value, 1 / depth);
    along_ray.add(std::sqrt(1 + glm::dot(slope, slope)) / sample.value, 1 / depth);
  }
  if (both < 8) return 2;
  return one / (one + both) +
         std::min({window.unlikeness({1e-7, 3e-6}), linear.unlikeness({3e-6, 3e-6}),
                   along_ray.unlikeness({3e-6, 3e-6}), affine.unlikeness({3e-6, 3e-6})});
}

// Shifts by up to half of the picture, in `shifts` steps each way, times zooms by up to 3 in
// `zooms` steps each way along `axes`.
std::vector<Warp> grid_of_warps(glm::dvec2 size, int shifts, int zooms, glm::dvec2 axes = {1, 1}) {
  std::vector<Warp> warps;
  for (int x = -shifts; x <= shifts; ++x) {
    for (int y = -shifts; y <= shifts; ++y) {
      for (int z = -zooms; z <= zooms; ++z) {
        warps.push_back({glm::dvec2(x, y) * size / (2.0 * std::max(shifts, 1)),
                         glm::pow(glm::dvec2(3), axes * (1.0 * z / std::max(zooms, 1)))});
      }
    }
  }
  return warps;
}

// Diagonal moves follow a valley that lies across the axes.
Moves with_diagonals(const Moves& freedom) {
  Moves moves = freedom;
  for (std::size_t i = 0; i < freedom.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      moves.insert(moves.end(), {freedom[i] + freedom[j], freedom[i] - freedom[j]});
    }
  }
  return moves;
}

double half_side(glm::ivec2 size) {
  return std::max({size.x, size.y, 16}) / 2.0;
}

}  // namespace

Moves moves_of(const Freedom& freedom) {
  Moves moves;
  if (freedom.shift) moves = {{1, 0, 0, 0}, {0, 1, 0, 0}};
  if (freedom.zoom) moves.emplace_back(0, 0, freedom.aspect ? 0 : 1, 1);
  if (freedom.aspect) moves.emplace_back(0, 0, 1, 0);
  return moves;
}

Warp moved(const Warp& warp, const glm::dvec4& change, glm::ivec2 size) {
  const glm::dvec2 zoom = warp.zoom * glm::exp(glm::dvec2(change.z, change.w) / half_side(size));
  return {warp.offset + glm::dvec2(change), glm::clamp(zoom, 0.05, 20.0)};
}

Warp descend(Warp warp, const Moves& moves, glm::ivec2 size, double first_step, double last_step,
             const std::function<double(const Warp&)>& cost) {
  double least = cost(warp), step = first_step;
  for (int round = 0; round < 40 && step >= last_step && least > 0; ++round) {
    const Warp from = warp;
    for (std::size_t i = 0; i < 2 * moves.size() && least > 0; ++i) {
      const Warp trial = moved(from, moves[i / 2] * (i % 2 == 0 ? step : -step), size);
      if (const double price = cost(trial); price < least) {
        least = price;
        warp = trial;
      }
    }
    if (warp == from) step /= 2;
  }
  return warp;
}

std::vector<Alignment> align(const PixelSamples& samples, glm::bvec2 flip,
                             const Reference& reference, const Reference& wide) {
  const glm::ivec2 size = reference.camera.size();
  if (samples.surface.empty()) return {};
  const auto position_of = [&](glm::ivec2 pixel) {
    return glm::dvec2(flipped(pixel, flip, size)) + 0.5;
  };
  // A correlation would follow a few stray values, so the extreme ones are left out.
  const std::size_t margin = samples.surface.size() / 100;
  std::vector<AlignedSample> few;
  for (std::size_t i = margin; i + margin < samples.surface.size(); ++i) {
    few.push_back({position_of(samples.surface[i].pixel), samples.surface[i].value});
  }
  for (const glm::ivec2 pixel : samples.background) few.push_back({position_of(pixel), NAN});
  // Of warps that look alike, as they do on a bare wall, the smallest wins.
  const auto cost = [&](const Warp& warp) {
    return misalignment(few, reference, wide, warp) +
           1e-3 * distance_between(warp, {}, size) / half_side(size);
  };
  const auto best_of = [&](const std::vector<Warp>& warps) {
    std::vector<double> costs(warps.size());
    std::ranges::transform(warps, costs.begin(), cost);
    return warps[std::ranges::min_element(costs) - costs.begin()];
  };
  const auto search = [&](const Freedom& freedom, std::vector<Warp> starts) {
    for (Warp& start : starts) {
      start = descend(start, with_diagonals(moves_of(freedom)), size,
                      std::exp2(std::round(std::log2(half_side(size) / 16))), 0.25, cost);
    }
    const Warp best = best_of(starts);
    return Alignment{flip, freedom, best, misalignment(few, reference, wide, best)};
  };

  const Alignment shift = search({.shift = true}, {{}, best_of(grid_of_warps(size, 8, 0))});
  const Alignment zoom = search({.zoom = true}, {{}, best_of(grid_of_warps(size, 0, 50))});
  const Alignment both =
      search({true, true}, {shift.warp, zoom.warp, best_of(grid_of_warps(size, 4, 5))});
  const Alignment squeeze =
      search({false, true, true}, {zoom.warp, best_of(grid_of_warps(size, 0, 25, {1, 0})),
                                   best_of(grid_of_warps(size, 0, 25, {0, 1}))});
  return {shift, zoom, both, squeeze, search({true, true, true}, {both.warp, squeeze.warp})};
}

}  // namespace rayster::diagnosis
