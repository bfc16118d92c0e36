#pragma once

#include "command_line.hpp"
#include "setup.hpp"

namespace rayster::app {

/// SCENE, and the flags that decide which surface lies behind each pixel.
void add_scene_flags(Command& command, SceneOptions& options);

/// For the commands that open no window.
void add_device_flag(Command& command, SceneOptions& options);

}  // namespace rayster::app
