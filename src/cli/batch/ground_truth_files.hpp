// Flow, occlusion and disparity -> files. docs/ground-truth.md says what each format holds.
#pragma once

#include <rayster/flow.hpp>

#include "cli/batch/background_writer.hpp"

namespace rayster::cli {

/// `warn` hears of vectors that a PNG cannot hold.
PendingFile flow_file(const Path& path, Image<glm::vec2> flow, const Image<std::uint8_t>& valid,
                      const Warn& warn);

PendingFile occlusion_file(const Path& path, Image<std::uint8_t> occluded);

/// Throws InputError if a PNG cannot hold it.
PendingFile disparity_file(const Path& path, Image<float> disparity);

}  // namespace rayster::cli
