#pragma once

#include "cli/commands/setup.hpp"
#include "viewer/modes.hpp"

namespace rayster::viewer {

/// Shows the window until the user closes it. Returns the exit status.
int run(const cli::SceneOptions& options, Mode mode);

}  // namespace rayster::viewer
