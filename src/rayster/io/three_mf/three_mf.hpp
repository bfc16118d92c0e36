// 3MF: its core, and the extensions for materials and for models in several parts.
//
// Not left to Assimp, which rounds coordinates to floats and would be needed for a format that
// takes only a ZIP and an XML library.
#pragma once

#include "rayster/io/import.hpp"

namespace rayster {

/// In the file's own unit and axes, with flat triangles. Each item of the build has one id.
SceneData read_3mf(const Path& path, ImportContext& context);

}  // namespace rayster
