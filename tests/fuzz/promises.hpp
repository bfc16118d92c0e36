// What the renderer takes for granted of whatever a reader hands back.
#pragma once

#include "rayster/scene/scene_data.hpp"

namespace rayster::test {

/// Each throws std::logic_error, naming the promise that was broken.
void promise(bool kept, const char* what);
void check_promises(const SceneData& scene);
void check_promises(const SceneCamera& camera);

}  // namespace rayster::test
