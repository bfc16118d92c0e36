#pragma once

#include <memory>
#include <optional>

#include "viewer/input/navigator.hpp"
#include "viewer/io/loaded_scene.hpp"
#include "viewer/modes.hpp"

namespace rayster::viewer {

/// All that the user has chosen. The keys, the mouse and the panel change it; the rest follows it.
struct State {
  explicit State(std::shared_ptr<const LoadedScene> first)
      : loaded_scene(std::move(first)),
        camera_index(loaded_scene->first_camera),
        navigator(loaded_scene->cameras.at(camera_index), loaded_scene->bounds),
        room(navigator.size()) {}

  void choose_camera(std::size_t index) {
    camera_index = index % loaded_scene->cameras.size();
    navigator = Navigator(loaded_scene->cameras[camera_index], loaded_scene->bounds);
    navigator.fit(room);
  }

  void set_room(glm::ivec2 size) {
    room = size;
    navigator.fit(room);
    if (pixel && (pixel->x >= navigator.size().x || pixel->y >= navigator.size().y)) pixel.reset();
  }

  /// The picture's top left corner in the window.
  glm::ivec2 corner() const { return (room - navigator.size()) / 2; }
  /// The first column of the split view's right side.
  int divider_column() const { return static_cast<int>(glm::round(divider * navigator.size().x)); }

  std::shared_ptr<const LoadedScene> loaded_scene;
  std::size_t camera_index;
  Navigator navigator;
  glm::ivec2 room;  ///< the part of the window that the panel leaves, in pixels

  Mode mode = Mode::raytrace;
  RenderSettings settings;  ///< but for its view and size
  Display display;
  double divider = 0.5;             ///< as a share of the picture's width
  std::optional<glm::ivec2> pixel;  ///< the inspected one
  bool panel_shown = true;
};

/// What the user asks for that is more than a change of State.
enum class Action {
  none,
  quit,
  save_picture,
  save_picture_now,
  save_camera,
  reload,
  report_pixel,
  next_difference,
  pivot_at_pixel,
};

}  // namespace rayster::viewer
