#include "viewer/ui/overlay.hpp"

#include <algorithm>
#include <cmath>

#include "viewer/ui/theme.hpp"

namespace rayster::viewer {

namespace {

constexpr ImU32 plate_color = IM_COL32(18, 19, 23, 220);
constexpr ImU32 outline_color = IM_COL32(0, 0, 0, 150);

// Text on a plate. `anchor` says which point of the plate lies at `position`: (0, 0) is its top
// left corner and (1, 1) its bottom right. Returns its height.
float draw_plate(const std::string& text, glm::vec2 position, glm::vec2 anchor, ImU32 color,
                 float widest = 0) {
  const float em = ImGui::GetFontSize();
  const glm::vec2 padding = glm::round(glm::vec2(0.6F, 0.35F) * em);
  const glm::vec2 size =
      from_imgui(ImGui::CalcTextSize(text.c_str(), nullptr, false, widest)) + 2.0F * padding;
  const glm::vec2 corner = glm::round(position - anchor * size);
  ImDrawList& list = *ImGui::GetBackgroundDrawList();
  list.AddRectFilled(to_imgui(corner), to_imgui(corner + size), color, em / 4);
  list.AddText(nullptr, 0, to_imgui(corner + padding), text_color, text.c_str(), nullptr, widest);
  return size.y;
}

void draw_divider(glm::vec2 top, float height, bool in_hand) {
  ImDrawList& list = *ImGui::GetBackgroundDrawList();
  const float em = ImGui::GetFontSize();
  const ImU32 color = in_hand ? accent_color : IM_COL32_WHITE;
  const float half = std::round(em / 15);
  list.AddRectFilled({top.x - half, top.y}, {top.x + half, top.y + height}, color);
  const glm::vec2 middle = top + glm::vec2(0, height / 2);
  list.AddCircleFilled(to_imgui(middle), em, color);
  for (const float side : {-em, em}) {
    list.AddTriangleFilled(to_imgui(middle + side * glm::vec2(0.2F, -0.35F)),
                           to_imgui(middle + side * glm::vec2(0.65F, 0)),
                           to_imgui(middle + side * glm::vec2(0.2F, 0.35F)), paper_color);
  }
  draw_plate("raster", top + glm::vec2(-0.6F, 0.6F) * em, {1, 0}, plate_color);
  draw_plate("raytrace", top + 0.6F * em, {0, 0}, plate_color);
  if (in_hand) ImGui::SetMouseCursor(ImGuiMouseCursor_ResizeEW);
}

}  // namespace

void draw_picture(const State& state, const std::vector<void*>& textures, bool divider_in_hand) {
  if (textures.empty()) return;
  ImDrawList& list = *ImGui::GetBackgroundDrawList();
  const glm::vec2 corner = state.corner(), size = state.navigator.size();
  const auto draw_columns = [&](void* texture, float from, float to) {
    list.AddImage(texture, {corner.x + from, corner.y}, {corner.x + to, corner.y + size.y},
                  {from / size.x, 0}, {to / size.x, 1});
  };
  if (textures.size() == 1) return draw_columns(textures[0], 0, size.x);
  const auto column = static_cast<float>(state.divider_column());
  draw_columns(textures[0], 0, column);
  draw_columns(textures[1], column, size.x);
  draw_divider(corner + glm::vec2(column, 0), size.y, divider_in_hand);
}

// Four ticks that leave the pixel and its neighbours to be seen.
void draw_pixel_mark(const State& state, glm::ivec2 pixel) {
  ImDrawList& list = *ImGui::GetBackgroundDrawList();
  const glm::vec2 at = state.corner() + pixel;
  const float em = ImGui::GetFontSize();
  for (const glm::vec2 way :
       {glm::vec2(1, 0), glm::vec2(-1, 0), glm::vec2(0, 1), glm::vec2(0, -1)}) {
    const glm::vec2 inner = at + way * std::round(0.3F * em),
                    outer = at + way * std::round(0.8F * em);
    const glm::vec2 low = glm::min(inner, outer), high = glm::max(inner, outer) + 1.0F;
    list.AddRectFilled(to_imgui(low - 1.0F), to_imgui(high + 1.0F), outline_color);
    list.AddRectFilled(to_imgui(low), to_imgui(high), IM_COL32_WHITE);
  }
}

void draw_pivot_mark(const State& state) {
  const Navigator& navigator = state.navigator;
  const Camera camera = make_camera(navigator.camera(), navigator.size(), DepthMode::reversed);
  const glm::vec2 screen(project(camera, navigator.pivot()).screen);
  const ImVec2 at =
      to_imgui(glm::vec2(state.corner()) + glm::vec2(screen.x, navigator.size().y - screen.y));
  ImDrawList& list = *ImGui::GetBackgroundDrawList();
  list.AddCircleFilled(at, ImGui::GetFontSize() * 0.36F, outline_color);
  list.AddCircleFilled(at, ImGui::GetFontSize() * 0.25F, accent_color);
}

void draw_notices(const State& state, const std::vector<Notice>& notices) {
  const float em = ImGui::GetFontSize();
  const glm::vec2 room = state.room;
  glm::vec2 position(0.8F * em, room.y - 0.8F * em);
  for (const Notice& notice : notices) {
    const ImU32 color = notice.error ? IM_COL32(140, 28, 40, 240) : plate_color;
    position.y -= draw_plate(notice.text, position, {0, 1}, color, std::max(room.x - 3 * em, em));
    position.y -= em / 3;
  }
}

}  // namespace rayster::viewer
