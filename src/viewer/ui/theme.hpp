// How the panel and the overlays look.
#pragma once

#include <imgui.h>

#include "rayster/image/image.hpp"

namespace rayster::viewer {

inline constexpr float panel_width = 320;  ///< on an ordinary display

inline constexpr ImU32 accent_color = IM_COL32(255, 166, 66, 255);
inline constexpr ImU32 text_color = IM_COL32(228, 230, 235, 255);
inline constexpr ImU32 dim_color = IM_COL32(142, 148, 160, 255);
inline constexpr ImU32 paper_color = IM_COL32(27, 29, 34, 255);

/// Sets the colours, the sizes and the font, for a display with `scale` pixels to the usual one.
void apply_theme(float scale);

inline ImVec2 to_imgui(glm::vec2 v) {
  return {v.x, v.y};
}
inline glm::vec2 from_imgui(ImVec2 v) {
  return {v.x, v.y};
}
inline ImU32 imgui_color(Rgba8 color) {
  return IM_COL32(color.r, color.g, color.b, 255);
}

}  // namespace rayster::viewer
