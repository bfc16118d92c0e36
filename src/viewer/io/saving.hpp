#pragma once

#include "cli/commands/setup.hpp"
#include "viewer/state.hpp"

namespace rayster::viewer {

/// Writes the first of PREFIX-1ENDING, PREFIX-2ENDING and so on that does not exist, even if
/// another program is doing the same. The file appears whole. Throws SystemError.
Path write_new_file(const std::string& prefix, const std::string& ending, std::string_view bytes);

/// The shell command that renders what `state` shows, given its camera in a file. `options` are the
/// viewer's own flags. For a mode that `render` lacks, it is the ray-traced view.
std::string render_command(const State& state, const cli::SceneOptions& options,
                           const Path& camera_file);

}  // namespace rayster::viewer
