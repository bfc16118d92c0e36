// STL, text and binary.
//
// Not left to Assimp, which rounds a text file's coordinates to floats and accepts one that ends
// early.
#pragma once

#include "rayster/io/import.hpp"

namespace rayster {

/// Each solid becomes one mesh, one instance and one id. Facets are flat, and face the side from
/// which their corners run counter-clockwise: the normals in such files are too often wrong.
SceneData read_stl(const Path& path, ImportContext& context);

}  // namespace rayster
