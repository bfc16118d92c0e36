// gzip around a file of any other format.
#pragma once

#include <string>
#include <string_view>

#include "rayster/base/files.hpp"

namespace rayster {

bool is_gzip(std::string_view bytes);

/// The contents of all its members. Throws InputError, starting with `name`, if it is damaged, cut
/// short, or expands beyond `most_expanded_bytes`.
std::string gunzip(std::string_view bytes, const std::string& name);

/// How large a compressed model may become. Meshes shrink 3 to 30 times, and a bomb 1000 times.
std::size_t most_expanded_bytes(std::size_t compressed);

/// bunny.ply for bunny.ply.gz. Any other path stays as it is.
Path without_gz(const Path& path);

}  // namespace rayster
