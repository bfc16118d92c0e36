// A shaded picture of any size, from start to finish.
#pragma once

#include <functional>

#include "rayster/base/error.hpp"
#include "rayster/render/gpu_scene/gpu_scene.hpp"

namespace rayster {

/// Tone-mapped and sRGB-encoded, with straight alpha.
Image<Rgba8> render_picture(GpuScene& gpu_scene, const SceneCamera& camera,
                            const RenderSettings& settings, const Display& display = {},
                            const Progress& progress = {});

/// Linear, premultiplied by its alpha.
Image<glm::vec4> render_radiance(GpuScene& gpu_scene, const SceneCamera& camera,
                                 const RenderSettings& settings, const Progress& progress = {});

}  // namespace rayster
