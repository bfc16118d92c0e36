// When a command meters the light, and what it says about that.
#pragma once

#include <rayster/renderer.hpp>

#include "cli/commands/setup.hpp"

namespace rayster::cli {

/// Whether the exposure is to be metered: on request, or else for the picture of a bare model with
/// lights of its own, whose units are anyone's guess. `linear` radiance keeps its values.
bool wants_metering(const SceneOptions& options, const Setup& setup, bool linear);

/// Meters the first camera, whichever frames are rendered, and prints the stops that it returns.
float metered_exposure(Renderer& renderer, const SceneOptions& options, const Setup& setup,
                       const Progress& progress = {});

}  // namespace rayster::cli
