#include "viewer/render/analysis.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace rayster::viewer {

namespace {

std::optional<Finding> finding_at(const SceneData& scene, const RenderedFrame& data,
                                  glm::ivec2 pixel) {
  const TriangleId triangle = data.triangles.at(pixel.x, pixel.y);
  if (!triangle) return std::nullopt;
  const std::uint32_t id = scene.instances[triangle.instance].id;
  std::string name = id - 1 < scene.object_names.size() ? scene.object_names[id - 1] : "";
  if (!name.empty()) name = fmt::format(" \"{}\"", name);
  return Finding{data.depth.at(pixel.x, pixel.y),
                 fmt::format("id {}{}, triangle {}", id, name, triangle.triangle)};
}

std::string finding_text(const char* label, const std::optional<Finding>& finding) {
  if (!finding) return fmt::format("  {:<7} nothing\n", label);
  return fmt::format("  {:<7} depth {:.9g}, {}\n", label, finding->depth, finding->object);
}

}  // namespace

Inspection inspect(const Analysis& analysis, glm::ivec2 pixel) {
  const BothViews& views = analysis.views;
  Inspection result{.pixel = pixel,
                    .raster = finding_at(views.scene, views.raster, pixel),
                    .ray = finding_at(views.scene, views.ray, pixel),
                    .verdict = judge_pixel(views.comparison(), pixel)};
  if (const std::optional<Finding>& found = result.ray ? result.ray : result.raster) {
    const glm::dvec2 center = center_of(pixel, views.ray.depth.size);
    result.point = project(views.camera, point_at_depth(views.camera, center, found->depth));
  }
  return result;
}

const char* name_of(PixelClass kind) {
  return kind == PixelClass::agree ? "agree" : kind == PixelClass::edge ? "edge" : "unexplained";
}

std::vector<InspectionRow> coordinate_rows(const Coordinates& point) {
  const auto xyz = [](const glm::dvec3& v) { return std::vector{v.x, v.y, v.z}; };
  return {{"screen", xyz(point.screen)},
          {"NDC", xyz(point.ndc)},
          {"clip", {point.clip.x, point.clip.y, point.clip.z, point.clip.w}},
          {"view", xyz(point.view)},
          {"world", xyz(point.world)}};
}

std::string inspection_text(const Inspection& inspection) {
  const PixelVerdict& verdict = inspection.verdict;
  std::string text = fmt::format("pixel ({}, {}): {}: {}\n", inspection.pixel.x, inspection.pixel.y,
                                 name_of(verdict.kind), verdict.reason);
  text += finding_text("raster", inspection.raster) + finding_text("ray", inspection.ray);
  if (verdict.tolerance > 0) text += fmt::format("  {:<7} {:.3g}\n", "allowed", verdict.tolerance);
  if (!inspection.point) return text;
  for (const InspectionRow& row : coordinate_rows(*inspection.point)) {
    text += fmt::format("  {:<7} {:.9g}\n", row.label, fmt::join(row.values, " "));
  }
  return text;
}

std::optional<glm::ivec2> next_difference(const MatchReport& report,
                                          std::optional<glm::ivec2> start) {
  const std::vector<PixelClass>& classes = report.classes.pixels;
  const int width = report.classes.size.x;
  const PixelClass wanted = report.unexplained > 0 ? PixelClass::unexplained : PixelClass::edge;
  const auto from = classes.begin() + (start ? start->y * width + start->x + 1 : 0);
  auto found = std::find(from, classes.end(), wanted);
  if (found == classes.end()) found = std::ranges::find(classes, wanted);
  if (found == classes.end()) return std::nullopt;
  const auto index = found - classes.begin();
  return glm::ivec2(index % width, index / width);
}

}  // namespace rayster::viewer
