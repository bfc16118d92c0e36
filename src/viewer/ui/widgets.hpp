// The pieces that the panel is made of.
#pragma once

#include <array>
#include <string>

#include "viewer/ui/theme.hpp"

namespace rayster::viewer {

/// Wrapped at the panel's edge.
inline void write_text(const std::string& text, ImU32 color = text_color) {
  ImGui::PushStyleColor(ImGuiCol_Text, color);
  ImGui::TextWrapped("%s", text.c_str());
  ImGui::PopStyleColor();
}

/// Whether it is open.
inline bool begin_section(const char* title) {
  ImGui::Spacing();
  return ImGui::CollapsingHeader(title, ImGuiTreeNodeFlags_DefaultOpen);
}

/// Starts a row. The next item fills the rest of it.
inline void begin_row(const char* label, float label_ems = 6.8F) {
  ImGui::TextDisabled("%s", label);
  ImGui::SameLine(ImGui::GetFontSize() * label_ems);
  ImGui::SetNextItemWidth(-1);
}

/// The same for a control, whose name for ImGui it returns.
inline std::string control_row(const char* label) {
  ImGui::AlignTextToFramePadding();
  begin_row(label);
  return std::string("##") + label;
}

template <typename Enum, std::size_t count>
void choice_row(const char* label, Enum& value, const std::array<const char*, count>& names) {
  int index = static_cast<int>(value);
  if (ImGui::Combo(control_row(label).c_str(), &index, names.data(), count)) {
    value = static_cast<Enum>(index);
  }
}

/// The width of each of `count` items that fill a row.
inline float share_of_row(int count) {
  const float gaps = ImGui::GetStyle().ItemSpacing.x * static_cast<float>(count - 1);
  return (ImGui::GetContentRegionAvail().x - gaps) / static_cast<float>(count);
}

/// A square of colour before a text.
inline void swatch(ImU32 color) {
  const float side = ImGui::GetFontSize();
  const glm::vec2 corner = from_imgui(ImGui::GetCursorScreenPos());
  ImGui::GetWindowDrawList()->AddRectFilled(to_imgui(corner + side * 0.15F),
                                            to_imgui(corner + side * 0.9F), color, side / 8);
  ImGui::Dummy({side, side});
  ImGui::SameLine();
}

}  // namespace rayster::viewer
