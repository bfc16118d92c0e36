#pragma once

#include "command_line.hpp"
#include "setup.hpp"

namespace rayster::app {

/// The flags that decide how a picture is lit, sampled and shown.
void add_look_flags(Command& command, SceneOptions& options);

}  // namespace rayster::app
