// Finds the files that models refer to, which were often named on another machine.
#pragma once

#include <string_view>

#include "rayster/base/files.hpp"

namespace rayster {

/// How far to look for a file that is not where its path says.
enum class Search {
  in_place,  ///< for geometry: lod1/mesh.bin and mesh.bin are different shapes
  nearby,    ///< C:\work\maps\wood.png may be maps/wood.png, wood.png or textures/wood.png
};

/// The file that `reference`, written in a file in `folder`, means. Backslashes and wrong letter
/// case are forgiven.
///
/// If nothing is found, the result is the path as written, so that reading it fails and names it.
/// Throws InputError for a URL. Percent escapes are the caller's to decode.
Path locate(const Path& folder, std::string_view reference, Search search);

}  // namespace rayster
