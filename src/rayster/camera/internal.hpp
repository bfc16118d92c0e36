// What the camera library's source files share. Not installed.
#pragma once

#include <cmath>

#include <glm/geometric.hpp>
#include <glm/matrix.hpp>

#include <rayster/camera.hpp>

namespace rayster::camera_internal {

inline void require(bool condition, const char* reason) {
  if (!condition) throw CameraError(reason);
}

template <glm::length_t size>
bool is_finite(const glm::vec<size, double>& vector) {
  return std::isfinite(glm::dot(vector, vector));
}

inline bool is_finite(const glm::dmat4& matrix) {
  return is_finite(matrix[0]) && is_finite(matrix[1]) && is_finite(matrix[2]) &&
         is_finite(matrix[3]);
}

/// Turns view space as `axes` has it into OpenGL's, and back: it is its own inverse.
inline glm::dmat4 axes_flip(Axes axes) {
  glm::dmat4 flip(1);
  if (axes == Axes::opencv) flip[1][1] = -1;
  if (axes != Axes::opengl) flip[2][2] = -1;
  return flip;
}

/// screen = center + scale * ndc
struct ViewportTransform {
  glm::dvec3 center;
  glm::dvec3 scale;
};

inline ViewportTransform viewport_transform(const Viewport& viewport, DepthMode depth_mode) {
  require(viewport.size.x > 0 && viewport.size.y > 0, "the viewport is empty");
  require(viewport.depth_range.x != viewport.depth_range.y, "the viewport's depth range is empty");
  const glm::dvec2 half = viewport.size / 2.0;
  const double up = viewport.origin == ScreenOrigin::bottom_left ? 1 : -1;
  const double span = viewport.depth_range.y - viewport.depth_range.x;
  const double z_scale = depth_mode == DepthMode::opengl ? span / 2 : span;
  return {{viewport.offset + half, viewport.depth_range.y - z_scale},
          {half.x, up * half.y, z_scale}};
}

/// depth = (x * ndc.z + y) / (z * ndc.z + w), from the volume's parameters alone.
glm::dvec4 depth_from_ndc(const ViewVolume& volume, DepthMode depth_mode);

}  // namespace rayster::camera_internal
