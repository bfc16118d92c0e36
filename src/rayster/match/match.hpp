// Compares the rasterizer's depth with the ray tracer's, and accounts for every pixel.
#pragma once

#include <string_view>
#include <vector>

#include "rayster/match/footprint.hpp"

namespace rayster {

/// What one renderer found behind each pixel.
struct DepthImage {
  const Image<float>& depth;
  const Image<TriangleId>& triangles;
};

struct Comparison {
  const SceneData& scene;
  Camera camera;  ///< as `make_camera` gives it
  RasterPrecision precision;
  DepthImage raster;
  DepthImage ray;
};

enum class PixelClass : std::uint8_t {
  agree,        ///< same coverage, and depth within the tolerance
  edge,         ///< they differ, within the snapping distance of an edge or a clip line
  unexplained,  ///< a bug
};

struct PixelVerdict {
  PixelClass kind = PixelClass::agree;
  std::string_view reason;  ///< a sentence without its capital and full stop
  double tolerance = 0;     ///< in units of depth; 0 unless both cover the pixel
};

/// `pixel` is (column, row), with row 0 at the top.
PixelVerdict judge_pixel(const Comparison& comparison, glm::ivec2 pixel);

struct MatchReport {
  Image<PixelClass> classes;
  std::size_t covered = 0;  ///< by either image
  std::size_t agree = 0, edge = 0, unexplained = 0;
  /// Of depth, over the covered pixels that agree.
  double median_relative_error = 0, max_relative_error = 0;

  bool matches() const { return unexplained == 0; }
};

MatchReport match(const Comparison& comparison);

/// Counts `classes`. `depth` is measured against `truth` where the pixel is covered and agrees.
MatchReport summarize(Image<PixelClass> classes, const Image<std::uint8_t>& covered,
                      const Image<float>& depth, const Image<float>& truth);

}  // namespace rayster
