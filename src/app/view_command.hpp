#pragma once

#include "command_line.hpp"

namespace rayster::app {

void add_view_command(CommandLine& command_line);

}  // namespace rayster::app
