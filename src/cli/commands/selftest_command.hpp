#pragma once

#include "cli/flags/command_line.hpp"

namespace rayster::cli {

void add_selftest_command(CommandLine& command_line);

}  // namespace rayster::cli
