// Finds, to about a pixel, how a file's picture lies over the reference, whatever its values mean.
#pragma once

#include "rayster/diagnose/search/samples.hpp"

namespace rayster::diagnosis {

/// Changes of a warp's offset and of its zoom. A unit of any of them moves the picture's border by
/// about a pixel.
using Moves = std::vector<glm::dvec4>;

Moves moves_of(const Freedom& freedom);
Warp moved(const Warp& warp, const glm::dvec4& change, glm::ivec2 size);

/// Walks downhill in steps that halve from `first_step` to `last_step`, or until the cost is 0.
Warp descend(Warp warp, const Moves& moves, glm::ivec2 size, double first_step, double last_step,
             const std::function<double(const Warp&)>& cost);

struct Alignment {
  glm::bvec2 flip{false};
  Freedom freedom;
  Warp warp;
  double cost = 0;  ///< 0 for pictures that look alike; 1 or more for unrelated ones
};

/// The warp of a view that holds the surroundings too, which a moved or wider picture shows.
inline const Warp wide_view{.zoom = glm::dvec2(1.0 / 3)};

/// The best shift, the best zoom, and the best of their combinations.
std::vector<Alignment> align(const PixelSamples& samples, glm::bvec2 flip,
                             const Reference& reference, const Reference& wide);

}  // namespace rayster::diagnosis
