#include "viewer/ui/panel.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <glm/trigonometric.hpp>

#include "rayster/match/diff_picture.hpp"
#include "viewer/input/controls.hpp"
#include "viewer/ui/inspector.hpp"
#include "viewer/ui/widgets.hpp"

namespace rayster::viewer {

namespace {

void draw_modes(State& state) {
  constexpr int columns = 4;
  const float width = share_of_row(columns);
  ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {0, ImGui::GetFontSize() / 3});
  for (int i = 0; i < std::ssize(mode_names); ++i) {
    const bool chosen = state.mode == static_cast<Mode>(i);
    if (i % columns != 0) ImGui::SameLine();
    if (chosen) {
      ImGui::PushStyleColor(ImGuiCol_Text, paper_color);
      for (const ImGuiCol part : {ImGuiCol_Button, ImGuiCol_ButtonHovered, ImGuiCol_ButtonActive}) {
        ImGui::PushStyleColor(part, accent_color);
      }
    }
    if (ImGui::Button(mode_names.at(i), {width, 0})) state.mode = static_cast<Mode>(i);
    if (chosen) ImGui::PopStyleColor(4);
    if (ImGui::IsItemHovered()) ImGui::SetTooltip("key %d", i + 1);
  }
  ImGui::PopStyleVar();
}

void draw_progress(const Preview& frame, Mode mode) {
  const SampleCount& progress = frame.progress;
  ImGui::ProgressBar(static_cast<float>(progress.samples) / static_cast<float>(progress.wanted),
                     {-1, ImGui::GetFontSize() / 5}, "");
  if (frame.picture.sides.empty() || frame.job.mode != mode) {
    return write_text(fmt::format("preparing {}", name_of(mode)), accent_color);
  }
  const glm::ivec2 size = frame.picture.sides[0]->size;
  const std::string samples =
      progress.samples == 0 ? "rough" : fmt::format("{}/{} spp", progress.samples, progress.wanted);
  write_text(fmt::format("{} × {}  ·  {}  ·  {:.0f} ms a frame", size.x, size.y, samples,
                         1000 * frame.seconds_per_frame),
             dim_color);
}

void draw_match(const Preview& frame, bool current, Action& action) {
  if (!frame.analysis) return write_text("counting", dim_color);
  const MatchReport& report = frame.analysis->report;
  const std::array counts{report.agree, report.edge, report.unexplained};
  if (!current) ImGui::PushStyleVar(ImGuiStyleVar_Alpha, 0.45F);
  for (int i = 0; i < 3; ++i) {
    const auto kind = static_cast<PixelClass>(i);
    swatch(ImGui::GetColorU32(imgui_color(class_color(kind))));
    begin_row(name_of(kind), 8.5F);
    write_text(std::to_string(counts.at(i)));
    const bool next_goes_here = i == (report.unexplained > 0 ? 2 : 1) && counts.at(i) > 0;
    if (i == 0 || next_goes_here) ImGui::SameLine(ImGui::GetFontSize() * 13);
    if (i == 0) write_text(fmt::format("median {:.0e}", report.median_relative_error), dim_color);
    if (next_goes_here && ImGui::SmallButton("Inspect next")) action = Action::next_difference;
  }
  if (!current) ImGui::PopStyleVar();
}

void draw_camera_choice(State& state) {
  const std::vector<SceneCamera>& cameras = state.loaded_scene->cameras;
  const auto label = [&](std::size_t i) {
    return cameras[i].name.empty() ? fmt::format("camera {}", i) : cameras[i].name;
  };
  const std::string shown = label(state.camera_index) + (state.navigator.moved() ? ", moved" : "");
  if (!ImGui::BeginCombo(control_row("Start from").c_str(), shown.c_str())) return;
  for (std::size_t i = 0; i < cameras.size(); ++i) {
    if (ImGui::Selectable(fmt::format("{}##{}", label(i), i).c_str(), i == state.camera_index)) {
      state.choose_camera(i);
    }
  }
  ImGui::EndCombo();
}

// Dragging changes it in proportion, so that one control serves millimetres and kilometres.
bool drag_distance(const char* name, double& value, double scene_size) {
  const auto speed = static_cast<float>(std::max(std::abs(value), scene_size * 1e-6) / 100);
  return ImGui::DragScalar(name, ImGuiDataType_Double, &value, speed, nullptr, nullptr, "%.5g",
                           ImGuiSliderFlags_NoRoundToFormat) &&
         std::isfinite(value);
}

void draw_planes(State& state) {
  Navigator& navigator = state.navigator;
  const Lens lens = navigator.camera().lens;
  const Box& bounds = state.loaded_scene->bounds;
  const double scene_size = bounds.empty() ? 1 : glm::length(bounds.extent());
  Planes planes = planes_of(lens);
  ImGui::BeginDisabled(std::holds_alternative<ClipMatrix>(lens));
  bool changed = drag_distance(control_row("Near").c_str(), planes.z_near, scene_size);
  control_row("Far");
  bool infinite = std::isinf(planes.z_far);
  if (is_perspective(lens)) {
    if (ImGui::Checkbox("infinite", &infinite)) {
      planes.z_far =
          infinite ? infinite_far : default_far(bounds, navigator.camera().pose, planes.z_near);
      changed = true;
    }
    if (!infinite) ImGui::SameLine();
  }
  if (!infinite) {
    ImGui::SetNextItemWidth(-1);
    changed |= drag_distance("##Far", planes.z_far, scene_size);
  }
  ImGui::EndDisabled();
  if (changed) navigator.set_planes(planes);
}

void draw_camera(State& state) {
  Navigator& navigator = state.navigator;
  draw_camera_choice(state);
  const bool perspective = is_perspective(navigator.camera().lens);
  bool chosen = perspective;
  choice_row("Projection", chosen, std::array{"orthographic", "perspective"});
  if (chosen != perspective) navigator.switch_projection();

  ImGui::BeginDisabled(!chosen);
  auto degrees = static_cast<float>(glm::degrees(navigator.field_of_view()));
  if (ImGui::SliderFloat(control_row("Field of view").c_str(), &degrees, 1, 150, "%.1f°") &&
      std::isfinite(degrees)) {
    navigator.set_field_of_view(glm::radians(double{degrees}));
  }
  ImGui::EndDisabled();
  draw_planes(state);
  choice_row("Depth mode", state.settings.depth_mode, depth_mode_names);
  choice_row("Unproject", state.settings.unprojection, unprojection_names);
}

void draw_appearance(State& state) {
  float exposure = state.display.exposure;
  if (ImGui::SliderFloat(control_row("Exposure").c_str(), &exposure, -8, 8, "%+.1f stops") &&
      std::isfinite(exposure)) {
    state.display.exposure = std::clamp(exposure, -64.0F, 64.0F);
  }
  choice_row("Tone map", state.display.tonemap, tonemap_names);
  ImGui::Checkbox("shadows", &state.settings.shadows);
  ImGui::SameLine();
  ImGui::Checkbox("cull", &state.settings.cull);
  ImGui::SameLine();
  ImGui::Checkbox("ground", &state.settings.ground);
  if (state.mode != Mode::pathtrace) return;
  ImGui::Checkbox("denoise", &state.settings.denoise);
}

void draw_keys() {
  for (const KeyHelp& help : key_help) {
    begin_row(help.keys, 7.5F);
    write_text(help.effect);
  }
}

void draw_buttons(Action& action) {
  const ImVec2 size(share_of_row(3) * 1.2F, 0);
  if (ImGui::Button("Save picture", size)) action = Action::save_picture;
  ImGui::SameLine();
  if (ImGui::Button("Save camera", size)) action = Action::save_camera;
  ImGui::SameLine();
  // In a low window, the keys' own section is out of sight.
  ImGui::Button("Keys##button", {-1, 0});
  if (!ImGui::IsItemHovered()) return;
  ImGui::SetNextWindowSize({22 * ImGui::GetFontSize(), 0});
  ImGui::BeginTooltip();
  draw_keys();
  ImGui::EndTooltip();
}

}  // namespace

Action draw_panel(State& state, const Preview& frame, bool current) {
  const glm::vec2 corner(state.room.x, 0);
  ImGui::SetNextWindowPos(to_imgui(corner));
  ImGui::SetNextWindowSize(to_imgui(from_imgui(ImGui::GetIO().DisplaySize) - corner));
  // Without NoNav, Tab would step through the controls.
  ImGui::Begin("panel", nullptr,
               ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove |
                   ImGuiWindowFlags_NoNav);
  Action action = Action::none;
  draw_modes(state);
  draw_progress(frame, state.mode);
  draw_buttons(action);

  if (begin_section("Raster against ray")) draw_match(frame, current, action);
  if (state.pixel) draw_inspector(state, frame, current);
  if (begin_section("Camera")) draw_camera(state);
  if (begin_section("Look")) draw_appearance(state);
  if (begin_section("Keys")) draw_keys();
  ImGui::End();
  return action;
}

}  // namespace rayster::viewer
