#pragma once

#include <span>
#include <vector>

#include <glm/vec3.hpp>

namespace rayster {

/// Cuts a polygon of n >= 3 corners into n - 2 triangles that wind as it does. It may be concave,
/// and may reach its holes along doubled edges. `triangles` is set to indices into `outline`.
///
/// False if that would take seconds, as with a concave polygon of some 20,000 corners.
bool triangulate(std::span<const glm::dvec3> outline, std::vector<glm::uvec3>& triangles);

}  // namespace rayster
