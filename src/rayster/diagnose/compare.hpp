// Holds another renderer's depth against the rays. As in camera_model.hpp, z is reversed NDC z.
//
// The classes and the bounds are those of match.hpp. But a file names no triangles, so a value that
// the ray's triangle does not account for is looked for among all the others.
#pragma once

#include "rayster/diagnose/depth_file.hpp"
#include "rayster/diagnose/encoding.hpp"
#include "rayster/diagnose/tracer.hpp"
#include "rayster/match/match.hpp"

namespace rayster::diagnosis {

/// One way to read a file.
struct Decoder {
  const DepthFile& file;
  glm::bvec2 flip{false};
  Encoding encoding;

  double value_at(glm::ivec2 pixel) const { return file.at(pixel, flip); }
  /// The least and the greatest depth that `value` may have been rounded from.
  glm::dvec2 depth_range(double value, const ViewRay& ray) const;
};

/// What is known of the other renderer.
struct Tolerances {
  double relative = 0;  ///< of depth, on top of all that is derived
  int subpixel_bits = 8;
  /// Its depth went through an ordinary 24-bit or float buffer, with the camera's near plane.
  bool ordinary_buffer = false;
  /// How far a point may have moved, over its distance from the eye.
  double pose_rounding = 0;
  /// The same in the scene's units, on top of that.
  double eye_rounding = 0;
  /// The most that both together move a point, in pixels.
  double most_rounding = HUGE_VAL;
};

struct DepthComparison {
  MatchReport report;  ///< its classes and counts
  Image<float> depth;  ///< as decoded; 0 for the file's background

  bool is_unexplained(glm::ivec2 pixel) const {
    return report.classes.at(pixel.x, pixel.y) == PixelClass::unexplained;
  }
  /// Row by row.
  std::vector<glm::ivec2> unexplained_pixels() const;
};

/// The file and the reference must have one size.
DepthComparison compare(const Decoder& decoder, const Reference& reference,
                        const Tolerances& tolerances);

/// The largest second difference of depth at `pixel` along a row, a column or a diagonal. It is
/// infinite beside a silhouette.
double bend_at(const Image<float>& depth, glm::ivec2 pixel);

/// Whether `pixel` is beside a silhouette or a sharp crease.
inline bool is_on_outline(const Image<float>& depth, glm::ivec2 pixel) {
  return bend_at(depth, pixel) > 0.003 * std::abs(depth.at(pixel.x, pixel.y));
}

}  // namespace rayster::diagnosis
