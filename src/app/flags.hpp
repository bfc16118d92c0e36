#pragma once

namespace rayster::app {

/// Reads the flags and runs their command. Returns the exit status.
int run_command_line(int argc, char** argv);

}  // namespace rayster::app
