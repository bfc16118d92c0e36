// Finds the files that models refer to, which were often named on another machine.
#pragma once

#include <string_view>

#include "rayster/base/files.hpp"

namespace rayster {

/// The file that `reference`, written in a file in `folder`, means. Backslashes and wrong letter
/// case are forgiven. A path that leads nowhere, such as C:\work\maps\wood.png, is tried without
/// its leading folders: maps/wood.png, then wood.png, then textures/wood.png.
///
/// If nothing is found, the result is the path as written, so that reading it fails and names it.
/// Throws InputError for a URL. Percent escapes are the caller's to decode.
Path locate(const Path& folder, std::string_view reference);

}  // namespace rayster
