// PyBullet's TinyRenderer takes a triangle of under 1/200 of a pixel for degenerate, and skips it.
// On a fine mesh a few pixels then show what lies behind.
#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "rayster/diagnose/causes/residual.hpp"
#include "rayster/diagnose/rasterize.hpp"

namespace rayster::diagnosis {

namespace {

constexpr double least_drawn_area = 0.005;  // in pixels

bool is_sliver(const SceneData& scene, const Camera& camera, TriangleId id) {
  const std::array<glm::dvec4, 3> corners = project_triangle(scene, camera, id).corners;
  if (std::ranges::any_of(corners, [](const glm::dvec4& at) { return at.w <= 0; })) return false;
  const auto on_screen = [&](int i) {
    return glm::dvec2(corners.at(i)) / corners.at(i).w * glm::dvec2(camera.viewport.size) / 2.0;
  };
  const glm::dvec2 a = on_screen(1) - on_screen(0), b = on_screen(2) - on_screen(0);
  return std::abs(a.x * b.y - a.y * b.x) / 2 < least_drawn_area;
}

}  // namespace

void explain_slivers(const Problem& problem, Explanation& explanation) {
  const std::size_t count = explanation.remaining();
  if (!problem.find_subpixel_bits || count == 0 ||
      100 * count > explanation.comparison.report.covered) {
    return;
  }
  const Reference& reference = *explanation.reference;
  const LeftOut is_skipped = [scene = reference.scene, camera = reference.camera.pinhole()](
                                 TriangleId id, glm::dvec2) {
    return is_sliver(*scene, camera, id);
  };
  for (const glm::ivec2 pixel : explanation.comparison.unexplained_pixels()) {
    const TriangleId hit = reference.triangles.at(pixel.x, pixel.y);
    // A hole inside a surface is never excused.
    const bool is_hole = explanation.comparison.depth.at(pixel.x, pixel.y) == 0 &&
                         std::isfinite(bend_at(reference.depth, pixel));
    if (!hit || is_hole || !is_skipped(hit, {})) return;
  }
  // It must have skipped every one of them.
  Explanation skipping = explanation;
  skipping.reference = std::make_shared<Reference>(peeled(reference, is_skipped));
  skipping.compare_again(problem.file);
  if (skipping.remaining() > 0) return;
  skipping.notes.push_back(
      fmt::format("The rasterizer skips triangles of under {:g} pixels, as PyBullet's TinyRenderer "
                  "does. What lies behind them was allowed, at {} of the pixels.",
                  least_drawn_area, count));
  explanation = std::move(skipping);
}

}  // namespace rayster::diagnosis
