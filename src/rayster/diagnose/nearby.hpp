// Which triangles come close to a few places on the screen.
#pragma once

#include <functional>

#include "rayster/match/footprint.hpp"

namespace rayster {

struct Spot {
  glm::ivec2 pixel{0};
  glm::dvec2 ndc{0};
};

/// Calls `visit` for each spot and each triangle whose box on the screen is within `margin` pixels
/// of it, hidden ones too. It takes one pass over the triangles of the instances near any spot.
void for_nearby_triangles(const SceneData& scene, const Camera& camera, std::vector<Spot> spots,
                          double margin,
                          const std::function<void(const Spot&, const ProjectedTriangle&)>& visit);

}  // namespace rayster
