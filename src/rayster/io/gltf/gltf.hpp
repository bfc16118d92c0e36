// glTF 2.0 and its binary form, GLB. docs/formats.md lists what is read.
#pragma once

#include "rayster/io/import.hpp"

namespace rayster {

/// The file's default scene, posed at `context.time`. An instance's id is 1 + its node's index.
SceneData read_gltf(const Path& path, ImportContext& context);

}  // namespace rayster
