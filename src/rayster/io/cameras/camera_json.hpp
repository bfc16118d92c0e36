// The camera object of scene files and camera files.
#pragma once

#include <array>

#include "rayster/io/cameras/lens_json.hpp"

namespace rayster {

enum class PoseNeeded { yes, no };

inline constexpr std::array pose_keys{"eye",
                                      "target",
                                      "up",
                                      "position",
                                      "quaternion_xyzw",
                                      "quaternion_wxyz",
                                      "world_from_view",
                                      "view_from_world"};
bool has_pose(const Json& camera);

SceneCamera read_camera(const Json& json, PoseNeeded pose = PoseNeeded::yes);

/// A scene file's: one camera object or a list of them. `bounds` supplies a plane that is left out.
std::vector<SceneCamera> read_cameras(const Json& json, const Box& bounds);

}  // namespace rayster
