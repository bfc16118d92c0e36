// Someone else's depth map, for `diagnose` in match.hpp.
//
//   const rayster::DepthMap saved = rayster::load_depth_map("depth.png");
//   const rayster::DepthMap made{.values = millimetres, .scale = 1000};
//
// It is a plain value. Reading one needs no OpenGL, and any thread may do it.
#ifndef RAYSTER_DEPTH_MAP_HPP
#define RAYSTER_DEPTH_MAP_HPP

#include <filesystem>
#include <string>

#include <rayster/error.hpp>
#include <rayster/image.hpp>

namespace rayster {

/// The type that numbers were kept in, which bounds their rounding.
struct NumberType {
  enum class Kind { floating, signed_integer, unsigned_integer };
  Kind kind = Kind::floating;
  int bits = 32;  ///< 16, 32 or 64 for floats, and from 1 to 64 for integers
};

/// Its numbers are as they were: not scaled, with NaN and infinity kept.
struct DepthMap {
  Image<double> values;
  NumberType type;
  double scale = 1;  ///< the value that stands for a depth of 1
  std::string name = "the depth map";
};

/// Whatever `--against` reads. A PNG, or a TIFF of integers, is in thousandths.
DepthMap load_depth_map(const std::filesystem::path& path, const Warn& warn = {});

}  // namespace rayster

#endif  // RAYSTER_DEPTH_MAP_HPP
