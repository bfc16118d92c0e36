#pragma once

#include "command_line.hpp"

namespace rayster::app {

void add_render_command(CommandLine& command_line);

}  // namespace rayster::app
