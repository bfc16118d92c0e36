// What `rayster info CAMERAS` says. docs/camera-files.md lists the keys.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include "rayster/io/cameras/camera_file.hpp"

namespace rayster::cli {

nlohmann::ordered_json summarize(const CameraFile& file);

/// The same facts as a table for people, without the middle of a long list.
void print_camera_summary(const nlohmann::ordered_json& summary);

/// The `type` of its projection in a camera file.
const char* projection_type(const SceneCamera& camera);

}  // namespace rayster::cli
