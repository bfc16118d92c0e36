// Compares the rasterizer's depth with the ray tracer's, and accounts for every pixel.
#pragma once

#include <string_view>
#include <vector>

#include <rayster/match.hpp>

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
  bool cull = false;
};

struct PixelVerdict {
  PixelClass kind = PixelClass::agree;
  std::string_view reason;  ///< a sentence without its capital and full stop
  double tolerance = 0;     ///< in units of depth; 0 unless both cover the pixel
};

/// `pixel` is (column, row), with row 0 at the top.
PixelVerdict judge_pixel(const Comparison& comparison, glm::ivec2 pixel);

/// One pixel alone cannot tell a silhouette from an edge that two triangles share. This makes each
/// `edge` pixel unexplained at which a renderer saw through a surface that goes on.
void reject_cracks(const Comparison& comparison, Image<PixelClass>& classes);

MatchReport match(const Comparison& comparison);

/// Counts `classes`. `depth` is measured against `reference` where the pixel is covered and agrees.
MatchReport summarize(Image<PixelClass> classes, const Image<std::uint8_t>& covered,
                      const Image<float>& depth, const Image<float>& reference);

}  // namespace rayster
