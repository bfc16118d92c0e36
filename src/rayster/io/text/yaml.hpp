#pragma once

#include <string>

#include "rayster/io/text/json.hpp"

namespace rayster {

/// The first document of decoded YAML text, OpenCV's dialect included. Tags are dropped, and a
/// number that is not finite becomes null. Throws InputError.
Json parse_yaml(std::string text, const std::string& file);

}  // namespace rayster
