// Whether a pixel stays covered however its triangles are snapped.
//
// Snapping moves a shared edge for both of its triangles, so it opens no crack. A surface can let
// go of a pixel's centre only at a boundary or a silhouette. So the triangles within reach are
// joined into patches across their shared edges. If a patch has no boundary within reach, the
// parity of its triangles over the centre cannot change, and if that is odd, one of them covers it.
#pragma once

#include <optional>
#include <span>

#include "rayster/match/footprint.hpp"
#include "rayster/match/nearby.hpp"

namespace rayster {

struct Occluder {
  TriangleId id;
  ProjectedTriangle triangle;
  Footprint footprint;
};

/// The least and the greatest NDC z that the triangle can have at `fragment`'s pixel.
glm::dvec2 z_bounds_of(const Occluder& occluder, const Camera& camera, const Fragment& fragment);

/// Whether some of `occluders` make such a patch at `fragment`'s pixel, between the near and far
/// planes and wholly nearer than NDC `z`. Without a `z`, at any depth.
bool is_covered_before(std::span<const Occluder> occluders, const Camera& camera,
                       const Fragment& fragment, std::optional<double> z);

}  // namespace rayster
