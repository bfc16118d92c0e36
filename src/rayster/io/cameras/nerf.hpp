// The transforms.json of NeRF, Instant NGP and Nerfstudio.
#pragma once

#include "rayster/io/import.hpp"
#include "rayster/io/text/json.hpp"

namespace rayster {

/// One camera for each frame, in the file's order. `folder` is the file's.
std::vector<SceneCamera> read_nerf(const Json& json, const Path& folder, ImportContext& context);

}  // namespace rayster
