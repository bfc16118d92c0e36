// Holds ray-traced depth against the rasterizer's, or against another renderer's, and accounts for
// every pixel. docs/match.md and docs/my-depth-does-not-match.md say how.
//
//   const rayster::MatchReport report = rayster::diagnose(renderer, scene, camera, {their_depth});
//   if (!report.matches()) std::cout << report.text;
//
// Reports are plain values. Each call is one call on its renderer, and throws as those do.
#ifndef RAYSTER_MATCH_HPP
#define RAYSTER_MATCH_HPP

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <rayster/renderer.hpp>

namespace rayster {

/// The type that numbers were kept in, which bounds their rounding.
struct NumberType {
  enum class Kind { floating, signed_integer, unsigned_integer };
  Kind kind = Kind::floating;
  int bits = 32;
};

/// Someone else's depth map, with its numbers as they were: not scaled, NaN and infinity kept.
struct DepthMap {
  Image<double> values;
  NumberType type;
  double scale = 1;  ///< the value that stands for a depth of 1
  std::string name = "the depth map";
};

/// Whatever `--against` reads. A PNG is in thousandths.
DepthMap load_depth_map(const std::filesystem::path& path, const Warn& warn = {});

struct MatchSettings {
  RenderSettings render;  ///< its view plays no part
  bool picture = false;   ///< draw MatchReport::picture

  // These describe the renderer that made a DepthMap.
  double tolerance = 0;  ///< a relative error to allow it
  std::optional<int> subpixel_bits;
};

enum class PixelClass : std::uint8_t {
  agree,        ///< same coverage, and depth within the tolerance
  edge,         ///< they differ, within the snapping distance of an edge or a clip line
  unexplained,  ///< a mistake
};

struct Cause {
  std::string id;      ///< as in "pixel-offset"
  std::string detail;  ///< what was found, and what to do about it
  std::vector<std::pair<std::string, double>> numbers;
};

struct MatchReport {
  Image<PixelClass> classes;
  std::size_t covered = 0;  ///< by either image
  std::size_t agree = 0, edge = 0, unexplained = 0;
  /// Of depth, over the covered pixels that agree.
  double median_relative_error = 0, max_relative_error = 0;
  std::vector<Cause> causes;  ///< of a DepthMap's mismatch
  std::string text, json;     ///< what `rayster match` prints, without and with --json
  Image<Rgba8> picture;       ///< both images and the classes, side by side

  bool matches() const { return unexplained == 0; }
};

/// Rays against this library's rasterizer.
MatchReport match(Renderer& renderer, const Scene& scene, const SceneCamera& camera,
                  const MatchSettings& settings = {}, const Progress& progress = {});

/// Rays against `depth`, with the causes of any difference. A camera with no image size takes the
/// depth map's.
MatchReport diagnose(Renderer& renderer, const Scene& scene, const SceneCamera& camera,
                     const DepthMap& depth, const MatchSettings& settings = {},
                     const Progress& progress = {});

}  // namespace rayster

#endif  // RAYSTER_MATCH_HPP
