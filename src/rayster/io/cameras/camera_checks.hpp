// What the readers of all camera formats share.
#pragma once

#include <string>

#include "rayster/base/files.hpp"
#include "rayster/scene/scene_camera.hpp"

namespace rayster {

/// Stand-ins for the planes that a file leaves to the scene.
inline constexpr double unsaid_near = 0.01;
double unsaid_far(double z_near);

/// A reader's last step. Gives intrinsics their image size, and drops a distortion that distorts
/// nothing. Throws CameraError for a camera that cannot work, while the reader knows its place.
void settle_camera(SceneCamera& camera);

/// A camera's name from its photograph's: "./left/0001.jpg" gives "left/0001".
std::string name_from_photograph(std::string_view photograph);

/// From the header of a PNG or JPEG file. Nothing if it has none.
std::optional<glm::ivec2> size_of_photograph(const Path& path);

/// The entry of a folder that has this lower-case name, in any letter case. Empty if there is none.
Path entry_named(const Path& folder, const std::string& name);

}  // namespace rayster
