// The largest inputs that are accepted. Each is checked before memory is allocated for it.
#pragma once

#include <cstddef>

namespace rayster::limits {

inline constexpr int image_side = 32'768;
inline constexpr std::size_t image_pixels = std::size_t{16'384} * 16'384;
inline constexpr int texture_side = 16'384;
inline constexpr std::size_t texels = std::size_t{1} << 32;  ///< in all the images of one model
inline constexpr std::size_t triangles = 100'000'000;        ///< stored; instances share theirs
inline constexpr std::size_t instances = 4'000'000;
inline constexpr std::size_t displacements = 500'000'000;  ///< vertices times their morph targets
inline constexpr std::size_t name_bytes = 1024;            ///< of an OBJ's objects and groups
inline constexpr int cameras = 1'000'000;                  ///< in one file
inline constexpr std::size_t markup_bytes = 16 << 20;      ///< of a camera file in YAML or XML
inline constexpr int json_nesting = 64;
/// Products of two coordinates must fit a float.
inline constexpr double coordinate = 1e15;

}  // namespace rayster::limits
