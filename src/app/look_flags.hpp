#pragma once

#include "command_line.hpp"
#include "setup.hpp"

namespace rayster::app {

/// The flags that decide how a picture is lit, sampled and shown.
/// The viewer has more views, and declares --view itself.
void add_look_flags(Command& command, SceneOptions& options, bool with_view = true);

}  // namespace rayster::app
