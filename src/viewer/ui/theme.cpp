#include "viewer/ui/theme.hpp"

#include <cmath>
#include <initializer_list>

#include "rayster/match/font.hpp"

namespace rayster::viewer {

void apply_theme(float scale) {
  ImGuiStyle& style = ImGui::GetStyle();
  style = ImGuiStyle();
  style.WindowPadding = {12, 10};
  style.FramePadding = {6, 3};
  style.ItemSpacing = {6, 4};
  style.CellPadding = {3, 1};
  style.ScrollbarSize = 10;
  style.WindowBorderSize = 0;
  style.FrameRounding = style.GrabRounding = style.PopupRounding = 3;
  style.ScaleAllSizes(scale);

  const auto paint = [&](ImU32 color, std::initializer_list<ImGuiCol> parts) {
    for (const ImGuiCol part : parts) style.Colors[part] = ImColor(color);
  };
  paint(text_color, {ImGuiCol_Text});
  paint(dim_color, {ImGuiCol_TextDisabled});
  paint(paper_color, {ImGuiCol_WindowBg, ImGuiCol_ScrollbarBg, ImGuiCol_PopupBg});
  paint(IM_COL32(36, 39, 46, 255), {ImGuiCol_Header});
  paint(IM_COL32(47, 51, 60, 255), {ImGuiCol_FrameBg, ImGuiCol_Button});
  paint(IM_COL32(63, 68, 80, 255), {ImGuiCol_FrameBgHovered, ImGuiCol_ButtonHovered,
                                    ImGuiCol_HeaderHovered, ImGuiCol_ScrollbarGrab});
  paint(IM_COL32(80, 86, 101, 255),
        {ImGuiCol_FrameBgActive, ImGuiCol_ButtonActive, ImGuiCol_HeaderActive});
  paint(accent_color, {ImGuiCol_CheckMark, ImGuiCol_PlotHistogram});
  paint(IM_COL32(160, 104, 44, 255),
        {ImGuiCol_SliderGrab, ImGuiCol_SliderGrabActive, ImGuiCol_TextSelectedBg});

  // Latin, Greek and Cyrillic, for the names of files and objects.
  static constexpr ImWchar letters[] = {0x20, 0x17f, 0x370, 0x4ff, 0};
  ImFontConfig config;
  config.FontDataOwnedByAtlas = false;
  config.OversampleH = 2;
  ImFontAtlas& fonts = *ImGui::GetIO().Fonts;
  fonts.Clear();
  fonts.AddFontFromMemoryTTF(const_cast<unsigned char*>(font_file().data()),
                             static_cast<int>(font_file().size()), std::round(15 * scale), &config,
                             letters);
}

}  // namespace rayster::viewer
