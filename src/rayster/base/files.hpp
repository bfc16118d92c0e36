// Whole files in and out.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace rayster {

using Path = std::filesystem::path;

/// Throws InputError if `path` is not a readable file.
std::string read_file(const Path& path);

/// Writes all of `bytes` or leaves what was at `path` untouched. Throws SystemError.
void write_file(const Path& path, std::string_view bytes);

/// Throws the SystemError that `write_file` would, where that can be known in advance.
void require_writable(const Path& path);

/// Absolute and without links, so that two names of one file are equal. It need not exist.
Path real_path(const Path& path);

/// The file's ending in lower case, with its dot.
std::string ending_of(const Path& path);

}  // namespace rayster
