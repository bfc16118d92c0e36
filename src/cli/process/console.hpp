// What the program says, and where: results to stdout, all else to stderr.
#pragma once

#include <string>
#include <string_view>

#include <nlohmann/json_fwd.hpp>

namespace rayster::cli {

inline constexpr int exit_done = 0;
inline constexpr int exit_mismatch = 1;
inline constexpr int exit_bad_input = 2;
inline constexpr int exit_system_failed = 3;

/// The library names settings, as `ignore_distortion` and `view=raster`. This spells them as flags.
std::string with_flags(std::string_view message);

/// Text from a file, made safe for a terminal: control characters and bytes that are not UTF-8 are
/// spelled out, as in \x1b.
std::string printable(std::string_view text);

void print_error(std::string_view message);
void print_warning(const std::string& message);
void print_json(const nlohmann::ordered_json& json);

/// Throws SystemError if stdout did not take all that was printed.
void flush_results();

}  // namespace rayster::cli
