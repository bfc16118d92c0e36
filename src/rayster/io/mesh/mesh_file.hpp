#pragma once

#include "rayster/io/import.hpp"

namespace rayster {

/// A model in any format but glTF. Nothing if its ending names no such format.
std::optional<SceneData> read_mesh_file(const Path& path, ImportContext& context);

}  // namespace rayster
