#pragma once

#include "rayster/scene/scene_data.hpp"

namespace rayster {

/// The direction that `uv` of an equirectangular map stands for, with (0, 0) at the top left.
glm::vec3 map_direction(glm::vec2 uv);

}  // namespace rayster
