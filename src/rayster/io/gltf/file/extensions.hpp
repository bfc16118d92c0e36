#pragma once

#include "rayster/io/import.hpp"
#include "rayster/io/text/json.hpp"

namespace rayster::gltf {

/// Refuses another version and a required extension that is not read. Warns of the optional ones.
void check_version_and_extensions(const Json& root, const Path& path, const Warn& warn);

}  // namespace rayster::gltf
