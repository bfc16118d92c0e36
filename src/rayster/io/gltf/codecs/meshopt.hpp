// EXT_meshopt_compression and KHR_meshopt_compression, which compress a buffer view.
#pragma once

#include <string>
#include <string_view>

#include "rayster/io/gltf/file/structure.hpp"

namespace rayster::gltf {

/// Of one file's views together, once decoded.
inline constexpr std::size_t most_meshopt_bytes = std::size_t{1} << 31;

/// The densest stream spends one byte on 256 equal elements of 4 bytes.
inline constexpr std::size_t greatest_meshopt_ratio = 1024;

/// Whether the build has meshoptimizer.
bool can_decode_meshopt();

/// The stream's `count` elements. Throws an InputError that gives only the cause.
std::string decode_meshopt(std::string_view encoded, const MeshoptStream& stream);

}  // namespace rayster::gltf
