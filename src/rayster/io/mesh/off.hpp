// Geomview's Object File Format, as text.
#pragma once

#include "rayster/io/import.hpp"

namespace rayster {

/// One mesh. Normals, colours and UVs may be given for vertices, and colours for faces.
SceneData read_off(const Path& path, ImportContext& context);

}  // namespace rayster
