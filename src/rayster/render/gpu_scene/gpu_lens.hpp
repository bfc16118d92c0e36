#pragma once

#include <utility>

#include "common/shared.h"
#include "rayster/scene/scene_camera.hpp"

namespace rayster {

/// The shaders' DISTORTION, and the numbers that go with it.
std::pair<int, gpu::Distortion> lens_for_gpu(const SceneCamera& camera);

}  // namespace rayster
