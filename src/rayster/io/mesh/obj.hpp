// Wavefront OBJ, with its MTL libraries.
//
// Not left to tinyobjloader, which reads "v 1 nan x" as (1, 0, 0) and a line that was cut short as
// whole, without a word. Checking a file before giving it to that would be all the work of reading.
#pragma once

#include "rayster/io/import.hpp"

namespace rayster {

/// Each `o` or `g` of the file becomes one mesh, one instance and one id.
SceneData read_obj(const Path& path, ImportContext& context);

}  // namespace rayster
