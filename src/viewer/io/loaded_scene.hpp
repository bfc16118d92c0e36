#pragma once

#include <optional>
#include <vector>

#include "rayster/base/files.hpp"
#include "rayster/scene/scene_data.hpp"

namespace rayster::viewer {

/// A scene as it was loaded. It never changes, so threads share it freely.
struct LoadedScene {
  Path path;
  SceneData scene;
  Box bounds;
  /// Those of --camera's file, then the scene's. At least one, each with an image size.
  std::vector<SceneCamera> cameras;
  std::size_t first_camera = 0;  ///< the one that `rayster render` would take
  std::optional<float> metered_exposure{};
};

}  // namespace rayster::viewer
