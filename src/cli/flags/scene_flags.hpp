#pragma once

#include "cli/commands/setup.hpp"
#include "cli/flags/command_line.hpp"

namespace rayster::cli {

/// SCENE, and the flags that decide which surface lies behind each pixel.
void add_scene_flags(Command& command, SceneOptions& options);

/// For the commands that open no window.
void add_device_flag(Command& command, SceneOptions& options);

}  // namespace rayster::cli
