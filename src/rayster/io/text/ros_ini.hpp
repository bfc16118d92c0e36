// The INI form of a ROS calibration, such as the calibrator's ost.txt.
#pragma once

#include <string>
#include <string_view>

#include "rayster/io/text/json.hpp"

namespace rayster {

/// An object for each camera, under its section's name, with the keys of ROS's YAML form.
Json parse_ros_ini(std::string_view text, const std::string& file);

}  // namespace rayster
