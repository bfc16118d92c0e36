#pragma once

#include "rayster/io/import.hpp"

namespace rayster {

/// A model in any format but glTF. Nothing if its ending names no such format.
std::optional<Scene> read_mesh_file(const Path& path, ImportContext& context);

}  // namespace rayster
