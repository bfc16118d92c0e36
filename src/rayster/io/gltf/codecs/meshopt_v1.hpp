// What KHR_meshopt_compression added to the EXT version, for a meshoptimizer that predates it.
// Appendices A and B of the extension's specification define both.
#pragma once

#include <span>
#include <string_view>

namespace rayster::gltf {

inline constexpr char meshopt_v1_header = '\xa1';

/// Version 1 of the attribute codec. `stride` is a multiple of 4, at most 256, and divides the size
/// of `elements`. False if the stream is damaged.
bool decode_meshopt_v1(std::string_view encoded, std::size_t stride, std::span<char> elements);

/// YCoCg and alpha -> RGBA, in place. `stride` is 4 or 8.
void undo_meshopt_color_filter(std::span<char> elements, std::size_t stride);

}  // namespace rayster::gltf
