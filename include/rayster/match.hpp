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
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <rayster/depth_map.hpp>
#include <rayster/renderer.hpp>

namespace rayster {

struct MatchSettings {
  RenderSettings render;  ///< its view plays no part
  bool picture = false;   ///< draw MatchReport::picture

  // These describe the renderer that made a DepthMap. What is not given is found in the map.

  std::optional<double> tolerance;  ///< a relative error to allow it, up to 0.5
  std::optional<int> subpixel_bits;
  double outliers = 0;  ///< the fraction of the covered pixels that may stay unexplained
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
  std::optional<glm::dmat4> world_from_view;  ///< of a mistaken pose, in OpenGL's axes
  std::vector<std::string> alternatives;      ///< the ids of causes that fit as well
};

struct MatchReport {
  Image<PixelClass> classes;
  std::size_t covered = 0;  ///< by either image
  std::size_t agree = 0, edge = 0, unexplained = 0;
  /// Of depth, over the covered pixels that agree.
  double median_relative_error = 0, max_relative_error = 0;
  std::size_t outliers = 0;  ///< how many may be unexplained

  // These are of a DepthMap.

  std::vector<Cause> causes;       ///< of a mismatch
  std::size_t remaining = 0;       ///< the pixels that stay unexplained after the causes
  std::vector<std::string> notes;  ///< low precision that was found and allowed
  /// The camera that the map was made with, if the causes say that it is another.
  std::optional<SceneCamera> corrected_camera;

  std::string text, json;  ///< what `rayster match` prints, without and with --json
  Image<Rgba8> picture;    ///< both images and the classes, side by side

  bool matches() const { return unexplained <= outliers; }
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
