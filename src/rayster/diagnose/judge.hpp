// Holds another renderer's depth against the rays. As optics.hpp, z is reversed NDC z.
//
// The classes and the bounds are those of match.hpp. But a file names no triangles, so a value that
// the ray's triangle does not account for is looked for among all the others.
#pragma once

#include "rayster/diagnose/depth_file.hpp"
#include "rayster/diagnose/optics.hpp"
#include "rayster/match/match.hpp"

namespace rayster {

/// What the rays found through one camera.
struct Truth {
  const SceneData& scene;
  Optics optics;
  Image<float> depth;
  Image<TriangleId> triangles;
};

enum class Quantity { depth, ray_length, z };

/// A file's value is bias + gain * the quantity.
struct Encoding {
  Quantity quantity = Quantity::depth;
  double gain = 1;
  double bias = 0;
};

double quantity_at(Quantity quantity, const Optics& optics, glm::dvec2 ndc, double z);

/// One way to read a file.
struct Reading {
  const DepthFile& file;
  glm::bvec2 flip{false};
  Encoding encoding;

  /// The least and the greatest z that `value` may have been rounded from.
  glm::dvec2 z_range(const Optics& optics, glm::dvec2 ndc, double value) const;
  double z_of(const Optics& optics, glm::dvec2 ndc, double value) const;
};

/// What is known of the other renderer.
struct Leeway {
  double relative = 0;  ///< of depth, on top of all that is derived
  int subpixel_bits = 8;
  /// Its depth went through an ordinary 24-bit or float buffer, with the camera's near plane.
  bool ordinary_buffer = false;
};

struct Judgement {
  MatchReport report;
  Image<float> depth;  ///< as read from the file; 0 for its background
  /// Of the unexplained pixels: those that only the file covers, and only the rays.
  std::size_t only_file = 0, only_rays = 0;
  /// The unexplained pixels beside a silhouette or a sharp crease.
  std::size_t on_outlines = 0;
  double worst_error = 0;  ///< relative, over the unexplained pixels that both cover
};

/// The file and the truth must have one size.
Judgement judge(const Reading& reading, const Truth& truth, const Leeway& leeway);

/// Whether `judge` would find no pixel unexplained. It stops at the first.
bool is_match(const Reading& reading, const Truth& truth, const Leeway& leeway);

}  // namespace rayster
