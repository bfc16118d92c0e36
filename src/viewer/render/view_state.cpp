#include "viewer/render/view_state.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include <fmt/format.h>

#include "rayster/io/cameras/camera_writer.hpp"

namespace rayster::viewer {

ViewState::ViewState(const State& state)
    : loaded_scene(state.loaded_scene), camera(state.navigator.camera()), settings(state.settings) {
  settings.size = state.navigator.size();
  camera.name.clear();
  if (camera.aperture == 0) camera.focus_distance = 0;  // so that a new pivot costs no render
  key = fmt::format("{} {} {} {} {} {} {}", encode_camera(camera),
                    static_cast<int>(settings.depth_mode), static_cast<int>(settings.unprojection),
                    settings.cull, settings.shadows, settings.denoise, settings.ground);
}

ViewState ViewState::rough(double pixels) const {
  const glm::dvec2 size = settings.size;
  ViewState rough = *this;
  // Rounding the size changes the aspect ratio a little, and that must not change the view.
  rough.camera.lens = with_fixed_aspect(camera.lens, settings.size);
  rough.settings.size = glm::ceil(size * std::min(std::sqrt(pixels / size.x / size.y), 1.0));
  // llvmpipe compiles its shaders again for a texture with a side that is a power of two.
  for (int axis = 0; axis < 2; ++axis) {
    int& side = rough.settings.size[axis];
    if (side < settings.size[axis] && std::has_single_bit(static_cast<unsigned>(side))) ++side;
  }
  rough.settings.samples = 1;
  rough.settings.denoise = false;
  rough.key += " rough";
  return rough;
}

RenderSettings ViewState::settings_for(View view) const {
  RenderSettings chosen = settings;
  chosen.view = view;
  return chosen;
}

}  // namespace rayster::viewer
