// Names of outputs that hold {frame} or {name}.
#pragma once

#include <string>

#include "rayster/base/files.hpp"

namespace rayster::cli {

bool has_placeholder(const Path& pattern);

/// {frame} becomes `frame`, in four digits or more. {name} becomes `camera_name` as a relative path
/// that only leads down, or what {frame} does if there is no name. Throws InputError if a link
/// would take that path out of the folder where {name} starts.
Path fill_placeholders(const Path& pattern, std::size_t frame, const std::string& camera_name);

}  // namespace rayster::cli
