// Our own scene file. docs/scene-format.md describes it.
#pragma once

#include "rayster/io/import.hpp"

namespace rayster {

SceneData read_scene_json(const Path& path, ImportContext& context);

}  // namespace rayster
