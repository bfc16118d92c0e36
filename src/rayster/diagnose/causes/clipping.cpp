#include "rayster/diagnose/causes/clipping.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "rayster/diagnose/numbers.hpp"

namespace rayster::diagnosis {

namespace {

// Depths here are negated for the far plane, so that both planes cut off the least ones.
struct PlaneEvidence {
  std::vector<double> missed;  // of the rays, where the file saw past them
  std::vector<double> agreed;  // of the rays, where the file agrees
  std::vector<double> shown;   // of the file
};

// The last depth that is cut off, and the first that the file shows after it.
std::optional<glm::dvec2> plane_between(PlaneEvidence evidence) {
  std::ranges::sort(evidence.missed);
  std::ranges::sort(evidence.agreed);
  std::ptrdiff_t best = 2;
  std::optional<double> last;
  for (std::ptrdiff_t i = 0; i < std::ssize(evidence.missed); ++i) {
    const double depth = evidence.missed[i];
    const auto against = std::ranges::upper_bound(evidence.agreed, depth) - evidence.agreed.begin();
    if (i + 1 - 2 * against > best) {
      best = i + 1 - 2 * against;
      last = depth;
    }
  }
  if (!last) return std::nullopt;
  // But for stray pixels, the file must show nothing on the side that is cut off.
  const auto beyond = std::erase_if(evidence.shown, [&](double depth) { return depth <= *last; });
  if (evidence.shown.empty() || static_cast<std::ptrdiff_t>(beyond) > 2 + best / 10)
    return std::nullopt;
  return glm::dvec2(*last, std::ranges::min(evidence.shown));
}

}  // namespace

std::vector<glm::ivec2> pixels_seen_past(const DepthFile& file, const Explanation& explanation) {
  std::vector<glm::ivec2> pixels = explanation.comparison.unexplained_pixels();
  std::erase_if(pixels, [&](glm::ivec2 pixel) {
    const float depth = explanation.comparison.depth.at(pixel.x, pixel.y);
    return !explanation.reference->triangles.at(pixel.x, pixel.y) ||
           (depth != 0 && depth < explanation.reference->depth.at(pixel.x, pixel.y) &&
            !file.may_be_clear_value(file.at(pixel, explanation.hypothesis.flip)));
  });
  return pixels;
}

std::optional<Clipping> find_clipping(const Problem& problem, const Explanation& explanation,
                                      const std::vector<glm::ivec2>& seen_past) {
  // Such values have the camera's own planes in them.
  if (explanation.hypothesis.encoding.curve == Encoding::Curve::ndc_z) return std::nullopt;
  const Reference& reference = *explanation.reference;
  const Decoder decoder = explanation.decoder(problem.file);
  const glm::dvec2 own = reference.camera.planes();
  PlaneEvidence evidence;
  // What lies beyond the camera's far plane is background, so only this can be shown in excess.
  std::vector<double> too_near;
  for (const glm::ivec2 pixel : seen_past)
    evidence.missed.push_back(reference.depth.at(pixel.x, pixel.y));
  for (glm::ivec2 pixel(0); pixel.y < reference.depth.size.y; ++pixel.y) {
    for (pixel.x = 0; pixel.x < reference.depth.size.x; ++pixel.x) {
      const double depth = explanation.comparison.depth.at(pixel.x, pixel.y);
      // What agrees is a surface, though a room behind one near thing looks like a background.
      const bool agrees = !explanation.comparison.is_unexplained(pixel);
      const double value = decoder.value_at(pixel);
      const bool may_be_clear = !agrees || problem.file.may_be_clear_value(value);
      if (depth == 0 || (may_be_clear && problem.file.looks_like_background(value, true))) continue;
      evidence.shown.push_back(depth);
      if (agrees) {
        evidence.agreed.push_back(reference.depth.at(pixel.x, pixel.y));
      } else if (depth < own.x) {
        too_near.push_back(depth);
      }
    }
  }

  glm::dvec2 planes = own;
  Cause cause{"clipped"};
  std::vector<std::string> findings;
  for (int side = 0; side < 2; ++side) {
    const double sign = side == 0 ? 1 : -1;
    const char* name = side == 0 ? "near" : "far";
    if (const auto gap = plane_between(evidence)) {
      const double round = roundest_between(gap->x, gap->y);
      // A wide gap may hide surfaces that the plane cuts off too.
      const double tight = gap->y - std::min((gap->y - gap->x) / 2, 1e-4 * std::abs(gap->y));
      planes[side] = sign * (is_close(round, gap->y, 2e-3) && round > gap->x ? round : tight);
      findings.push_back(fmt::format("its {} plane, at about {:.5g}, cuts off what is {}", name,
                                     sign * round, side == 0 ? "nearer" : "farther"));
      cause.numbers.emplace_back(name, sign * round);
    } else if (side == 0 && too_near.size() >= 3) {
      planes[side] = quantile(too_near, 0);
      planes[side] -= 1e-3 * std::abs(planes[side]);
      findings.push_back(fmt::format(
          "it shows what is nearer than the camera's near plane, from {:.5g} on", planes[side]));
      cause.numbers.emplace_back(name, planes[side]);
    }
    for (auto* depths : {&evidence.missed, &evidence.agreed, &evidence.shown}) {
      for (double& depth : *depths) depth = -depth;
    }
  }
  const std::optional<CameraModel> camera = reference.camera.with_planes(planes);
  if (findings.empty() || !camera) return std::nullopt;
  cause.detail =
      fmt::format("That renderer clips elsewhere: {}. Give both cameras the same planes.",
                  fmt::join(findings, ", and "));
  return Clipping{cause, *camera};
}

}  // namespace rayster::diagnosis
