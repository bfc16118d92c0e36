#pragma once

#include <string>

#include "viewer/state.hpp"

namespace rayster::viewer {

/// All that the views of one moment share: the scene, the camera, the size and the settings.
/// Nothing moves when the view switches, because the view is no part of this.
struct ViewState {
  ViewState() = default;
  explicit ViewState(const State& state);

  /// The same view in about this many pixels, with one sample each.
  ViewState rough(double pixels) const;
  /// As `rayster render --view` has them.
  RenderSettings settings_for(View view) const;

  bool operator==(const ViewState& other) const {
    return loaded_scene == other.loaded_scene && key == other.key;
  }

  std::shared_ptr<const LoadedScene> loaded_scene;
  SceneCamera camera;
  RenderSettings settings;
  std::string key;  ///< spells all of the camera and the settings that the user can change
};

}  // namespace rayster::viewer
