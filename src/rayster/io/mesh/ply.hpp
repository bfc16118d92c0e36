// Stanford PLY, text and binary.
//
// Not left to Assimp, which rounds coordinates to floats (4500000.123 becomes 4500000), accepts a
// file that ends early, and allocates whatever the header counts.
#pragma once

#include "rayster/io/import.hpp"

namespace rayster {

/// One mesh, from faces or triangle strips. Normals, colours and UVs may be given for vertices, and
/// colours and UVs for faces.
SceneData read_ply(const Path& path, ImportContext& context);

}  // namespace rayster
