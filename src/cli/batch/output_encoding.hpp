// Rendered images -> files, in the format that the ending of `path` names. Encoding one whose
// format cannot hold a value throws InputError.
#pragma once

#include <cstdint>

#include "cli/batch/background_writer.hpp"
#include "rayster/image/image.hpp"

namespace rayster::cli {

/// A PNG, whose pixels the GPU has developed.
PendingFile tone_mapped_file(const Path& path, Image<Rgba8> picture, bool with_alpha);

/// Any other picture: linear, times 2 to the `exposure`.
PendingFile radiance_file(const Path& path, Image<glm::vec4> radiance, float exposure,
                          bool with_alpha);

/// A PNG holds the depth times `png_scale`, rounded.
PendingFile depth_file(const Path& path, Image<float> depth, double png_scale);

PendingFile id_file(const Path& path, Image<std::uint32_t> ids);

/// A PNG holds -1 to 1 as 0 to 65535, and black where there is no normal.
PendingFile normal_file(const Path& path, Image<glm::vec3> normals);

PendingFile position_file(const Path& path, Image<glm::vec3> positions);

/// A PNG is sRGB-encoded.
PendingFile albedo_file(const Path& path, Image<glm::vec3> albedo);

}  // namespace rayster::cli
