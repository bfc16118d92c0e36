// Which triangles come close to some points of the screen, hidden ones too.
#pragma once

#include <span>
#include <vector>

#include "rayster/scene/scene_data.hpp"

namespace rayster {

/// For each of `points`, in NDC, the triangles that snapping and rounding could bring to it, and a
/// few more. It takes one pass over the triangles of the instances near any point.
std::vector<std::vector<TriangleId>> triangles_near(const SceneData& scene, const Camera& camera,
                                                    std::span<const glm::dvec2> points,
                                                    int subpixel_bits);

/// Whether the ray through `ndc` meets the triangle's back.
bool is_back_face(const SceneData& scene, const Camera& camera, TriangleId id, glm::dvec2 ndc);

/// Whether RenderSettings::cull hides it there.
bool is_culled(const SceneData& scene, const Camera& camera, TriangleId id, glm::dvec2 ndc);

/// Whether every renderer must draw the triangle: it has no holes of alpha, and is not culled.
bool is_solid(const SceneData& scene, const Camera& camera, TriangleId id, glm::dvec2 ndc,
              bool cull);

}  // namespace rayster
