// The work of `render`, once all is checked: frames -> files.
#pragma once

#include "cli/batch/batch.hpp"
#include "cli/commands/setup.hpp"

namespace rayster::cli {

struct RenderOptions : SceneOptions {
  OutputFiles outputs;  ///< their names may hold placeholders
  Path cameras_file;    ///< empty if not wanted
  BatchOptions batch;
  double depth_scale = 1000;       ///< the steps of a depth PNG in one unit
  std::optional<double> baseline;  ///< of the disparity, in the scene's units
};

/// Opens OpenGL and uploads the scene, once for all frames. A stop signal ends it early: see
/// stop_signals.hpp.
void render_frames(const RenderOptions& options, const Setup& setup,
                   const std::vector<FramePlan>& frames);

}  // namespace rayster::cli
