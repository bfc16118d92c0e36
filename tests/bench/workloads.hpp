// Generated scenes. Each has a camera.
#pragma once

#include "rayster/scene/scene_data.hpp"

namespace rayster::bench {

/// A hall with columns and clutter, as one mesh, seen from inside: long walls among small
/// triangles.
SceneData interior();

/// `count` instances of three shapes, strewn over a plain and seen at a slant.
SceneData field(int count);

/// One mesh of about this many triangles: hills, seen from above.
SceneData terrain(std::size_t triangles);

}  // namespace rayster::bench
