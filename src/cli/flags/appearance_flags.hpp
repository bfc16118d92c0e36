#pragma once

#include "cli/commands/setup.hpp"
#include "cli/flags/command_line.hpp"

namespace rayster::cli {

/// The flags that decide how a picture is lit, sampled and shown.
/// The viewer has more views, and declares --view itself.
void add_appearance_flags(Command& command, SceneOptions& options, bool with_view = true);

}  // namespace rayster::cli
