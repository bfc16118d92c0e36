#pragma once

#include "rayster/io/import.hpp"

namespace rayster {

/// An equirectangular map: radiance in .hdr or .exr, or an sRGB picture such as a PNG or a JPEG.
Environment load_environment(const Path& path, ImportContext& context);

/// The environment that the value of --env names.
Environment choose_environment(const std::string& choice, ImportContext& context);

}  // namespace rayster
