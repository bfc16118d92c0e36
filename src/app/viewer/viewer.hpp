#pragma once

#include "../setup.hpp"
#include "modes.hpp"

namespace rayster::viewer {

/// Shows the window until the user closes it. Returns the exit status.
int run(const app::SceneOptions& options, Mode mode);

}  // namespace rayster::viewer
