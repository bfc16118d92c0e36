// The camera object of scene files and camera files.
#pragma once

#include "rayster/io/text/json.hpp"
#include "rayster/scene/scene_camera.hpp"

namespace rayster {

/// One camera object or a list of them. `bounds` supplies a near or far that is left out.
std::vector<SceneCamera> read_cameras(const Json& json, const Box& bounds);

/// The `width` and `height` of an object, within the limits on image size.
glm::ivec2 read_image_size(const Json& json);

}  // namespace rayster
