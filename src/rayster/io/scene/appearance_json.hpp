// The parts of a scene file that say how things look: materials, lights and the environment.
#pragma once

#include "rayster/io/import.hpp"
#include "rayster/io/text/json.hpp"

namespace rayster {

Material read_material(const Json& json);
Light read_light(const Json& json);
/// `folder` is the scene file's.
Environment read_environment(const Json& json, const Path& folder, ImportContext& context);

}  // namespace rayster
