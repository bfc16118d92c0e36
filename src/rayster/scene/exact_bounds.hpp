#pragma once

#include "rayster/scene/scene_data.hpp"

namespace rayster {

/// The least box in world space around the triangles. `bounds` is quicker, and larger where an
/// instance is rotated. Should this one take seconds, it gives what remains as `bounds` does.
Box exact_bounds(const SceneData& scene);

}  // namespace rayster
