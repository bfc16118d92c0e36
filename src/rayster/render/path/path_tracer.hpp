#pragma once

#include <memory>

#include "rayster/render/integrator.hpp"

namespace rayster {

/// The path-traced view; shaders/path/state.glsl is the place to start reading. With `denoise` set
/// it also adds the Denoiser's guides to the film's layers. The arguments must outlive the result.
std::unique_ptr<Integrator> make_path_tracer(GpuScene& gpu_scene, const TileTask& task);

}  // namespace rayster
