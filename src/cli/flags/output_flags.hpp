// The images that `render` writes, and the formats that can hold each.
#pragma once

#include <map>

#include <rayster/renderer.hpp>

#include "cli/flags/command_line.hpp"

namespace rayster::cli {

enum class OutputFlag {
  picture,
  depth,
  normal,
  id,
  position,
  albedo,
  distance,
  camera_normal,
  triangle,
  barycentric
};

/// Holds only the outputs that are wanted.
using OutputFiles = std::map<OutputFlag, Path>;

void add_output_flags(Command& command, OutputFiles& files);

/// As in "--depth".
const char* flag_of(OutputFlag output);

/// What has to be rendered for this file.
Output output_for(OutputFlag flag, const Path& file);

/// Throws InputError unless each file's ending names a format that can hold its output.
void require_fitting_formats(const OutputFiles& files, bool transparent);

}  // namespace rayster::cli
