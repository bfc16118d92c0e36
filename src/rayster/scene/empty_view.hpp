// Why a camera sees nothing. Mostly the scene and the pose are in different worlds.
#pragma once

#include <string>

#include "rayster/scene/scene_data.hpp"

namespace rayster {

/// A quick test on a few points of the scene's surfaces. True if enough of them are in the picture
/// that some pixel's ray is all but sure to hit; false proves nothing.
bool plainly_sees(const SceneData& scene, const SceneCamera& camera, glm::ivec2 size);

/// For a camera whose rays all miss: where the scene lies from it, and the common mistake whose
/// correction would show the scene best, if there is one. `bounds` must not be empty.
std::string explain_empty_view(const SceneData& scene, const Box& bounds, const SceneCamera& camera,
                               glm::ivec2 size);

}  // namespace rayster
