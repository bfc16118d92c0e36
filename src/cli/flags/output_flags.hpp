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
  barycentric,
  disparity,
  flow,
  occlusion
};

/// Holds only the outputs that are wanted.
using OutputFiles = std::map<OutputFlag, Path>;

void add_output_flags(Command& command, OutputFiles& files);

/// As in "--depth".
const char* flag_of(OutputFlag output);

/// Flow and occlusion, which go from a frame to the next.
bool needs_next_frame(OutputFlag flag);

/// What has to be rendered for this file, unless it needs the next frame.
Output output_for(OutputFlag flag, const Path& file);

/// Throws InputError unless each file's ending names a format that can hold its output.
void require_fitting_formats(const OutputFiles& files, bool transparent);

}  // namespace rayster::cli
