// Wavefront OBJ, with its MTL libraries.
#pragma once

#include "rayster/import/import.hpp"

namespace rayster {

/// Each `o` or `g` of the file becomes one mesh, one instance and one id.
Scene read_obj(const Path& path, ImportContext& context);

}  // namespace rayster
