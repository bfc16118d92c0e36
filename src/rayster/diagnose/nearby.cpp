#include "rayster/diagnose/nearby.hpp"

#include <algorithm>
#include <cmath>
#include <span>

namespace rayster {

namespace {

// Calls `visit` for the spots, sorted by y, in the NDC box around some points in clip space.
template <typename Visit>
void for_spots_around(std::span<const glm::dvec4> corners, const std::vector<Spot>& spots,
                      glm::dvec2 margin, const Visit& visit) {
  glm::dvec2 low(HUGE_VAL), high(-HUGE_VAL);
  std::size_t behind = 0;
  for (const glm::dvec4& corner : corners) {
    if (corner.w <= 0) {
      ++behind;
      continue;
    }
    low = glm::min(low, glm::dvec2(corner) / corner.w - margin);
    high = glm::max(high, glm::dvec2(corner) / corner.w + margin);
  }
  if (behind == corners.size()) return;
  if (behind > 0) low = -(high = glm::dvec2(HUGE_VAL));
  auto spot = std::ranges::lower_bound(spots, low.y, {}, [](const Spot& s) { return s.ndc.y; });
  for (; spot != spots.end() && spot->ndc.y <= high.y; ++spot) {
    if (spot->ndc.x >= low.x && spot->ndc.x <= high.x) visit(*spot);
  }
}

}  // namespace

void for_nearby_triangles(const SceneData& scene, const Camera& camera, std::vector<Spot> spots,
                          double margin,
                          const std::function<void(const Spot&, const ProjectedTriangle&)>& visit) {
  if (spots.empty()) return;
  std::ranges::sort(spots, {}, [](const Spot& spot) { return spot.ndc.y; });
  const glm::dvec2 ndc_margin = 2 * margin / camera.viewport.size;
  const glm::dmat4 clip_from_world =
      camera.projection.clip_from_view * view_from_world(camera.pose);
  std::vector<Box> boxes;
  boxes.reserve(scene.meshes.size());
  for (const Mesh& mesh : scene.meshes) boxes.push_back(bounds(mesh));

  std::vector<glm::dvec4> points;
  for (std::uint32_t i = 0; i < scene.instances.size(); ++i) {
    const Instance& instance = scene.instances[i];
    const Box& box = boxes[instance.mesh];
    if (box.empty()) continue;
    const glm::dmat4 clip_from_object = clip_from_world * instance.world_from_object;
    points.clear();
    for (int corner = 0; corner < 8; ++corner) {
      const glm::bvec3 side(corner & 1, corner & 2, corner & 4);
      points.push_back(clip_from_object * glm::dvec4(glm::mix(box.low, box.high, side), 1));
    }
    std::vector<Spot> close;
    for_spots_around(points, spots, ndc_margin, [&](const Spot& spot) { close.push_back(spot); });
    if (close.empty()) continue;

    const Mesh& mesh = scene.meshes[instance.mesh];
    points.clear();
    for (const glm::vec3& position : mesh.positions) {
      points.push_back(clip_from_object * glm::dvec4(position, 1));
    }
    for (std::uint32_t t = 0; t < mesh.triangles.size(); ++t) {
      const glm::uvec3 index = mesh.triangles[t];
      const std::array corners{points[index.x], points[index.y], points[index.z]};
      // Like a rasterizer, pass over a triangle with two corners in one place.
      if (corners[0] == corners[1] || corners[1] == corners[2] || corners[2] == corners[0])
        continue;
      std::optional<ProjectedTriangle> triangle;
      for_spots_around(corners, close, ndc_margin, [&](const Spot& spot) {
        if (!triangle) triangle = project_triangle(scene, camera, {i, t});
        visit(spot, *triangle);
      });
    }
  }
}

}  // namespace rayster
