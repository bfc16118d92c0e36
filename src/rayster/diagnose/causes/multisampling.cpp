// Anti-aliased depth: each value is an average over its pixel, so it is right where the surface is
// flat, and lies between the two sides of an outline.
#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "rayster/diagnose/causes/residual.hpp"

namespace rayster::diagnosis {

namespace {

// The depths that the rays meet on a grid across each pixel. Infinity is the background.
constexpr int subpixel_side = 5;
using SubpixelDepths = std::array<double, subpixel_side * subpixel_side>;

std::vector<SubpixelDepths> depths_across(const Problem& problem, const CameraModel& camera,
                                          const std::vector<glm::ivec2>& pixels) {
  const Pose& pose = camera.source().pose;
  std::vector<Ray> rays;
  for (const glm::ivec2 pixel : pixels) {
    for (int i = 0; i < subpixel_side * subpixel_side; ++i) {
      const glm::dvec2 within =
          glm::dvec2(i % subpixel_side, i / subpixel_side) / (subpixel_side - 1.0);
      const ViewRay ray = camera.ray_at(glm::dvec2(pixel) + within);
      rays.push_back({pose.eye + pose.world_from_view * ray.origin,
                      pose.world_from_view * ray.direction, ray.depth_at(1), ray.depth_at(0)});
    }
  }
  const std::vector<Hit> hits = problem.tracer.cast(rays);
  std::vector<SubpixelDepths> depths(pixels.size());
  for (std::size_t i = 0; i < hits.size(); ++i) {
    depths[i / SubpixelDepths().size()].at(i % SubpixelDepths().size()) = hits[i].t;
  }
  return depths;
}

// Whether the depth is far from that of all nine pixels about it, so that no shift would give it.
bool is_between_surfaces(const Image<float>& reference, glm::ivec2 pixel, double depth) {
  double nearest = HUGE_VAL;
  for (int i = 0; i < 9; ++i) {
    const glm::ivec2 at =
        glm::clamp(pixel + glm::ivec2(i % 3 - 1, i / 3 - 1), glm::ivec2(0), reference.size - 1);
    nearest = std::min(nearest, std::abs(reference.at(at.x, at.y) - depth));
  }
  return nearest > std::min(0.1 * bend_at(reference, pixel), 0.02 * std::abs(depth)) &&
         nearest > 0.003 * std::abs(depth);
}

}  // namespace

bool explain_multisampling(const Problem& problem, Explanation& explanation) {
  const Reference& reference = *explanation.reference;
  const DepthComparison& comparison = explanation.comparison;
  std::vector<glm::ivec2> blended, others;
  std::size_t far_off = 0, between = 0;
  for (const glm::ivec2 pixel : comparison.unexplained_pixels()) {
    const double depth = comparison.depth.at(pixel.x, pixel.y);
    const double error = std::abs(depth - reference.depth.at(pixel.x, pixel.y));
    // An average is off by a part of the second difference, be it a curve's or a step's.
    const bool fits = error <= bend_at(reference.depth, pixel);
    (fits ? blended : others).push_back(pixel);
    if (!fits || depth == 0 || error < 0.01 * std::abs(depth)) continue;
    ++far_off;
    between += is_between_surfaces(reference.depth, pixel, depth) ? 1 : 0;
  }
  if (is_off_where_flat(explanation) || between < 6 || 4 * between < far_off ||
      others.size() > std::min<std::size_t>(blended.size(), 4000)) {
    return false;
  }

  // The rest may be averaged with something so thin that no pixel's centre meets it.
  const std::vector<SubpixelDepths> across = depths_across(problem, reference.camera, others);
  std::size_t left = 0;
  for (std::size_t i = 0; i < others.size(); ++i) {
    const auto [least, most] = std::ranges::minmax(across[i]);
    const double depth = comparison.depth.at(others[i].x, others[i].y);
    if (std::isfinite(least) && (std::isinf(most) || (depth >= least && depth <= most))) {
      blended.push_back(others[i]);
    } else {
      ++left;
    }
  }
  if (4 * left > blended.size()) return false;

  MatchReport& report = explanation.comparison.report;
  for (const glm::ivec2 pixel : blended) report.classes.at(pixel.x, pixel.y) = PixelClass::edge;
  report.edge += blended.size();
  report.unexplained -= blended.size();
  explanation.add({"multisampled",
                   fmt::format("The depth is anti-aliased: {} pixels on outlines lie between the "
                               "surfaces on either side, where nothing is. Render depth with one "
                               "sample at each pixel's centre, and do not resize it.",
                               between)});
  return true;
}

}  // namespace rayster::diagnosis
