// How one triangle lies at one pixel, worked out in double, and how far from that a correct
// renderer may land. docs/match.md derives the bounds. All z here is NDC z.
#pragma once

#include <array>

#include "rayster/scene/scene_data.hpp"

namespace rayster {

/// The largest relative error of one operation in 32-bit floats.
inline constexpr double float_rounding = 0x1p-24;

struct RasterPrecision {
  int subpixel_bits = 8;     ///< GL_SUBPIXEL_BITS
  int fixed_depth_bits = 0;  ///< of a fixed-point depth buffer; 0 for a 32-bit float one
};

/// A triangle in clip space.
struct ProjectedTriangle {
  std::array<glm::dvec4, 3> corners{};
  double position_error = 0;  ///< what floats may move it by on its way to view space
  glm::dvec4 clip_error{0};   ///< what projecting and clipping may add
};

ProjectedTriangle project_triangle(const SceneData& scene, const Camera& camera, TriangleId id);

/// The point that a renderer reports at a pixel.
struct Fragment {
  glm::dvec3 ndc{0};
  double w = 1;            ///< its clip w
  double depth_per_z = 0;  ///< turns a small difference in z into one in depth
};

/// `pixel` is (column, row), with row 0 at the top.
Fragment fragment_at(const Camera& camera, glm::ivec2 pixel, double depth);

struct Footprint {
  double z = 0;       ///< of the triangle's plane at the pixel's centre
  double z_span = 0;  ///< between its corners; infinite if it passes behind the eye
  /// How far snapping and rounding may move the triangle on screen, in pixels.
  glm::dvec2 reach{0};
  double slope_error = 0;     ///< what that does to z
  double rounding_error = 0;  ///< of z itself, the depth buffer's steps included
  /// The centre's distance from the nearest edge, in units of `reach`; negative outside.
  double inside = 0;
};

Footprint footprint_of(const ProjectedTriangle& triangle, const Camera& camera,
                       const Fragment& fragment, const RasterPrecision& precision);

/// A point of clip space in homogeneous screen coordinates, whose origin is the fragment.
glm::dvec3 about_pixel(const glm::dvec4& clip, const Camera& camera, const Fragment& fragment);

/// What a rasterizer may add to the error in z if the pixel lies in a long thin triangle: this one,
/// or one of those that clipping cuts it into.
double sliver_error(const ProjectedTriangle& triangle, const Camera& camera,
                    const Fragment& fragment, const Footprint& footprint);

}  // namespace rayster
