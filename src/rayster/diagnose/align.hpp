// Finds, to about a pixel, how a file's picture lies over the truth, whatever its values mean.
#pragma once

#include <functional>

#include "rayster/diagnose/judge.hpp"

namespace rayster {

/// One pixel of a file.
struct Probe {
  glm::dvec2 position{0};
  double value = 0;
  bool blank = false;
};

/// A few thousand pixels, spread over what the file covers and over its background.
std::vector<Probe> choose_probes(const DepthFile& file, glm::bvec2 flip, const Truth& truth);

/// The ways in which a warp may change. Each is the offset's change and the zoom's, and a unit of
/// any of them moves the picture's border by about a pixel.
using Freedom = std::vector<glm::dvec4>;

Warp moved(const Warp& warp, const glm::dvec4& change, glm::ivec2 size);

/// About how many pixels the two pictures are apart, at most.
double distance_between(const Warp& a, const Warp& b, glm::ivec2 size);

/// Walks downhill in steps that halve from `first_step` to `last_step`, or until the cost is 0.
Warp descend(Warp warp, const Freedom& moves, glm::ivec2 size, double first_step, double last_step,
             const std::function<double(const Warp&)>& cost);

struct Alignment {
  Freedom freedom;
  Warp warp;
  double cost = 0;  ///< 0 for pictures that look alike; 1 or more for unrelated ones
};

/// The warp of a view that holds the surroundings too, which a moved or wider picture shows.
inline const Warp wide_view{.zoom = glm::dvec2(1.0 / 3)};

/// The best shift, the best zoom, and the best of their combinations.
std::vector<Alignment> align(const std::vector<Probe>& probes, const Truth& truth,
                             const Truth& wide);

}  // namespace rayster
