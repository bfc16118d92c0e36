// Rendered images -> files, in the format that the ending of `path` names. Encoding one whose
// format cannot hold a value throws InputError.
#pragma once

#include <cstdint>

#include <rayster/renderer.hpp>

#include "cli/batch/background_writer.hpp"

namespace rayster::cli {

struct EncodingOptions {
  bool with_alpha = false;    ///< of the picture
  double depth_scale = 1000;  ///< a PNG holds depth and distance times this, rounded
};

/// Takes the image out of `frame`. docs/outputs.md says what each format holds.
PendingFile file_for(Output output, const Path& path, Frame& frame, const EncodingOptions& options);

}  // namespace rayster::cli
