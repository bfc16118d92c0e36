#include "rayster/diagnose/align.hpp"

#include <cmath>
#include <random>

#include <glm/exponential.hpp>
#include <glm/geometric.hpp>

namespace rayster {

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

// The share of probes whose coverage is wrong, plus how unlike the values are. Window depth is
// linear in 1 / depth, and so is the reciprocal of any multiple of depth. Reciprocals also keep the
// horizon from outweighing the rest.
double misalignment(const std::vector<Probe>& probes, const Truth& truth, const Truth& wide,
                    const Warp& warp) {
  const Optics& optics = truth.optics;
  const glm::dvec2 size = optics.size();
  const auto is_inside = [&](glm::dvec2 p) {
    return p.x >= 0 && p.y >= 0 && p.x < size.x && p.y < size.y;
  };
  Correlation window, linear, along_ray;
  double both = 0, one = 0;
  for (const Probe& probe : probes) {
    const glm::dvec2 position = optics.unwarp(warp, probe.position);
    const bool central = is_inside(position);
    const glm::dvec2 at = central ? position : optics.apply(wide_view, position);
    const glm::ivec2 pixel = is_inside(at) ? at : glm::dvec2(-1);
    const double depth = pixel.x < 0 ? 0 : (central ? truth : wide).depth.at(pixel.x, pixel.y);
    if (depth == 0 || probe.blank) {
      one += (depth == 0) != probe.blank ? 1 : 0;
      continue;
    }
    ++both;
    if (!optics.is_perspective()) {
      linear.add(probe.value, depth);
      continue;
    }
    const glm::dvec2 slope = (position - optics.principal_point()) / optics.focal_length();
    window.add(probe.value, 1 / depth);
    linear.add(1 / probe.value, 1 / depth);
    along_ray.add(std::sqrt(1 + glm::dot(slope, slope)) / probe.value, 1 / depth);
  }
  if (both < 8) return 2;
  return one / (one + both) +
         std::min({window.unlikeness({1e-7, 3e-6}), linear.unlikeness({3e-6, 3e-6}),
                   along_ray.unlikeness({3e-6, 3e-6})});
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
Freedom with_diagonals(const Freedom& freedom) {
  Freedom moves = freedom;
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

std::vector<Probe> choose_probes(const DepthFile& file, glm::bvec2 flip, const Truth& truth) {
  const bool has_background =
      std::ranges::any_of(truth.triangles.pixels, [](TriangleId id) { return !id; });
  const auto is_blank = [&](double value) {
    return file.is_blank(value) || (has_background && file.looks_cleared(value));
  };
  const std::vector<double>& values = file.image().values.pixels;
  const auto blanks = static_cast<std::size_t>(std::ranges::count_if(values, is_blank));

  // At random, since a regular choice could fall in step with the rows.
  std::minstd_rand random;
  std::vector<Probe> probes;
  for (glm::ivec2 pixel(0); pixel.y < file.size().y; ++pixel.y) {
    for (pixel.x = 0; pixel.x < file.size().x; ++pixel.x) {
      const double value = file.at(pixel, flip);
      const bool blank = is_blank(value);
      if (!blank && file.is_saturated(value)) continue;
      if (blank ? random() % blanks < 1000 : random() % (values.size() - blanks) < 2500) {
        probes.push_back({glm::dvec2(pixel) + 0.5, value, blank});
      }
    }
  }
  return probes;
}

Warp moved(const Warp& warp, const glm::dvec4& change, glm::ivec2 size) {
  const glm::dvec2 zoom = warp.zoom * glm::exp(glm::dvec2(change.z, change.w) / half_side(size));
  return {warp.offset + glm::dvec2(change), glm::clamp(zoom, 0.05, 20.0)};
}

double distance_between(const Warp& a, const Warp& b, glm::ivec2 size) {
  const glm::dvec2 apart =
      glm::abs(a.offset - b.offset) + glm::abs(glm::log(a.zoom / b.zoom)) * half_side(size);
  return std::max(apart.x, apart.y);
}

Warp descend(Warp warp, const Freedom& moves, glm::ivec2 size, double first_step, double last_step,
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

std::vector<Alignment> align(const std::vector<Probe>& probes, const Truth& truth,
                             const Truth& wide) {
  const glm::ivec2 size = truth.optics.size();
  std::vector<Probe> few;
  for (std::size_t i = 0; i < probes.size(); i += probes.size() / 700 + 1) few.push_back(probes[i]);
  // Of warps that look alike, as they do on a bare wall, the smallest wins.
  const auto cost = [&](const Warp& warp) {
    return misalignment(few, truth, wide, warp) +
           1e-3 * distance_between(warp, {}, size) / half_side(size);
  };
  const auto best_of = [&](const std::vector<Warp>& warps) {
    std::vector<double> costs(warps.size());
    std::ranges::transform(warps, costs.begin(), cost);
    return warps[std::ranges::min_element(costs) - costs.begin()];
  };
  const auto search = [&](const Freedom& freedom, std::vector<Warp> starts) {
    for (Warp& start : starts) {
      start = descend(start, with_diagonals(freedom), size,
                      std::exp2(std::round(std::log2(half_side(size) / 16))), 0.25, cost);
    }
    const Warp best = best_of(starts);
    return Alignment{freedom, best, misalignment(probes, truth, wide, best)};
  };

  const glm::dvec4 right(1, 0, 0, 0), down(0, 1, 0, 0), wider(0, 0, 1, 0), taller(0, 0, 0, 1);
  const Alignment shift = search({right, down}, {{}, best_of(grid_of_warps(size, 8, 0))});
  const Alignment zoom = search({wider + taller}, {{}, best_of(grid_of_warps(size, 0, 50))});
  const Alignment both = search({right, down, wider + taller},
                                {shift.warp, zoom.warp, best_of(grid_of_warps(size, 4, 5))});
  const Alignment squeeze =
      search({wider, taller}, {zoom.warp, best_of(grid_of_warps(size, 0, 25, {1, 0})),
                               best_of(grid_of_warps(size, 0, 25, {0, 1}))});
  return {shift, zoom, both, squeeze,
          search({right, down, wider, taller}, {both.warp, squeeze.warp})};
}

}  // namespace rayster
