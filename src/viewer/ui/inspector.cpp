#include "viewer/ui/inspector.hpp"

#include <fmt/format.h>

#include "rayster/match/diff_picture.hpp"
#include "viewer/ui/widgets.hpp"

namespace rayster::viewer {

namespace {

constexpr float inspector_label_ems = 4.4F;

// The pixels about `pixel`, magnified, with a dot on those that do not agree. A click picks one.
void draw_loupe(State& state, glm::ivec2 pixel, const Preview& frame, const MatchReport& report) {
  constexpr int reach = 4;
  const float cell = std::floor(ImGui::GetFontSize() * 0.7F);
  const glm::vec2 corner = from_imgui(ImGui::GetCursorScreenPos());
  const bool clicked = ImGui::InvisibleButton("loupe", to_imgui(glm::vec2(cell * (2 * reach + 1))));
  const glm::ivec2 size = report.classes.size;
  const auto inside = [&](glm::ivec2 at) { return at == glm::clamp(at, glm::ivec2(0), size - 1); };
  const glm::ivec2 picked =
      pixel - reach + glm::ivec2((from_imgui(ImGui::GetMousePos()) - corner) / cell);
  if (clicked && inside(picked)) state.pixel = picked;

  ImDrawList& list = *ImGui::GetWindowDrawList();
  const auto& sides = frame.picture.sides;
  for (int y = 0; y <= 2 * reach; ++y) {
    for (int x = 0; x <= 2 * reach; ++x) {
      const glm::ivec2 at = pixel + glm::ivec2(x, y) - reach;
      if (!inside(at) || sides.empty()) continue;
      const Image<Rgba8>& image = *(at.x < state.divider_column() ? sides.front() : sides.back());
      const glm::ivec2 texel = at * image.size / size;  // it may be rough
      const glm::vec2 low = corner + glm::vec2(x, y) * cell;
      list.AddRectFilled(to_imgui(low), to_imgui(low + cell),
                         imgui_color(image.at(texel.x, texel.y)));
      const PixelClass kind = report.classes.at(at.x, at.y);
      if (kind == PixelClass::agree) continue;
      list.AddCircleFilled(to_imgui(low + cell / 2), cell / 3, IM_COL32_BLACK);
      list.AddCircleFilled(to_imgui(low + cell / 2), cell / 4, imgui_color(class_color(kind)));
    }
  }
  const glm::vec2 middle = corner + reach * cell;
  list.AddRect(to_imgui(middle - 2.0F), to_imgui(middle + cell + 2.0F), IM_COL32_BLACK);
  list.AddRect(to_imgui(middle - 1.0F), to_imgui(middle + cell + 1.0F), IM_COL32_WHITE);
}

void draw_findings(const Inspection& inspection) {
  const auto row = [](const char* label, const std::string& text) {
    begin_row(label, inspector_label_ems);
    write_text(text);
  };
  const auto depth = [](const std::optional<Finding>& finding) {
    return finding ? fmt::format("depth {:.9g}", finding->depth) : "nothing";
  };
  const std::optional<Finding>&raster = inspection.raster, &ray = inspection.ray;
  const bool same = raster && ray && raster->object == ray->object;
  row("raster", depth(raster));
  if (raster && !same) row("", raster->object);
  row("ray", depth(ray));
  if (ray) row(same ? "object" : "", ray->object);
  if (!raster || !ray) return;
  row("apart", fmt::format("{:.2g}, allowed {:.2g}", std::abs(raster->depth - ray->depth),
                           inspection.verdict.tolerance));
}

void draw_coordinates(const Coordinates& point) {
  for (const InspectionRow& row : coordinate_rows(point)) {
    ImGui::TextDisabled("%s", row.label.c_str());
    const auto count = static_cast<float>(row.values.size());
    for (std::size_t i = 0; i < row.values.size(); ++i) {
      const float ems = inspector_label_ems + static_cast<float>(i) * 16 / count;
      ImGui::SameLine(ems * ImGui::GetFontSize());
      ImGui::TextUnformatted(fmt::format("{:.{}g}", row.values[i], count > 3 ? 4 : 6).c_str());
    }
  }
}

}  // namespace

void draw_inspector(State& state, const Preview& frame, bool current) {
  if (!state.pixel) return;
  const glm::ivec2 pixel = *state.pixel;
  bool kept = true;
  ImGui::Spacing();
  const bool open =
      ImGui::CollapsingHeader(fmt::format("Pixel ({}, {})###pixel", pixel.x, pixel.y).c_str(),
                              &kept, ImGuiTreeNodeFlags_DefaultOpen);
  if (!kept) state.pixel.reset();
  if (!open) return;
  // While the camera moves, what was last known stays, so that the panel does not jump.
  if (!frame.analysis || frame.analysis->report.classes.size != state.navigator.size()) {
    return write_text("measuring", dim_color);
  }
  ImGui::BeginDisabled(!current);
  const Inspection inspection = inspect(*frame.analysis, pixel);
  draw_loupe(state, pixel, frame, frame.analysis->report);
  ImGui::SameLine(0, ImGui::GetFontSize() * 0.7F);
  ImGui::BeginGroup();
  swatch(imgui_color(class_color(inspection.verdict.kind)));
  write_text(name_of(inspection.verdict.kind));
  write_text(std::string(inspection.verdict.reason), dim_color);
  if (ImGui::SmallButton("Copy")) ImGui::SetClipboardText(inspection_text(inspection).c_str());
  ImGui::EndGroup();
  draw_findings(inspection);
  if (inspection.point) draw_coordinates(*inspection.point);
  ImGui::EndDisabled();
}

}  // namespace rayster::viewer
