#pragma once

#include "rayster/image/image.hpp"

namespace rayster {

inline constexpr glm::ivec2 blurred_environment_size{256, 128};

/// The equirectangular `map` as a GGX lobe of this roughness, 0.2 or more, reflects it to a viewer
/// on the normal (Karis 2013). `map` and the result have `blurred_environment_size`.
Image<glm::vec3> blurred_environment(const Image<glm::vec3>& map, float roughness);

}  // namespace rayster
