#include <algorithm>

#include "internal.hpp"

namespace rayster {

using namespace camera_internal;

namespace {

// How far the columns are from unit length and right angles.
double orthonormal_error(const glm::dmat3& matrix) {
  const glm::dmat3 error = glm::transpose(matrix) * matrix - glm::dmat3(1);
  return std::max({glm::length(error[0]), glm::length(error[1]), glm::length(error[2])});
}

void require_rigid(const glm::dmat4& matrix) {
  require(is_finite(matrix), "the pose matrix holds a number that is not finite");
  // A matrix that was inverted in floats has rounding even here.
  require(glm::distance(glm::transpose(matrix)[3], glm::dvec4(0, 0, 0, 1)) <= 1e-5,
          "the pose matrix's last row is not 0, 0, 0, 1: are rows and columns swapped?");
  const glm::dmat3 linear(matrix);
  require(glm::determinant(linear) != 0, "the pose matrix is singular");
  // Entries rounded by 1e-3 move a column of this by at most 2 * sqrt(3) * sqrt(3) * 1e-3.
  require(orthonormal_error(linear) <= 6e-3,
          "the pose matrix scales or shears; it may only turn, mirror and move");
}

// The nearest orthonormal matrix, by Newton's iteration for the polar decomposition (Higham 1986).
// Each step squares the error. A matrix that needs no step keeps its bits, so a pose that is saved
// and read back is the same pose.
glm::dmat3 orthonormalized(glm::dmat3 matrix) {
  for (int step = 0; step < 3 && orthonormal_error(matrix) > 1e-14; ++step) {
    matrix = (matrix + glm::transpose(glm::inverse(matrix))) / 2.0;
  }
  return matrix;
}

}  // namespace

Pose look_at(const glm::dvec3& eye, const glm::dvec3& target, const glm::dvec3& up, Axes axes) {
  require(is_finite(eye) && is_finite(target) && is_finite(up),
          "eye, target and up must be finite");
  require(glm::length(target - eye) > 0, "eye and target are the same point");
  require(glm::length(up) > 0, "up has no length");
  const glm::dvec3 forward = glm::normalize(target - eye);
  const glm::dvec3 side = glm::cross(forward, glm::normalize(up));
  require(glm::length(side) > 1e-9, "up is parallel to the line from eye to target");
  // A short cross product is mostly rounding, and need not be at right angles to `forward`.
  const glm::dvec3 right = glm::normalize(side - glm::dot(side, forward) * forward);
  return {eye, {axes == Axes::direct3d ? -right : right, glm::cross(right, forward), -forward}};
}

Pose pose_from_world_from_view(const glm::dmat4& matrix, Axes axes) {
  require_rigid(matrix);
  return {glm::dvec3(matrix[3]), orthonormalized(glm::dmat3(matrix * axes_flip(axes)))};
}

Pose pose_from_view_from_world(const glm::dmat4& matrix, Axes axes) {
  require_rigid(matrix);
  const glm::dmat3 inverse = glm::inverse(glm::dmat3(matrix));
  return {inverse * -glm::dvec3(matrix[3]), orthonormalized(inverse * glm::dmat3(axes_flip(axes)))};
}

glm::dmat4 world_from_view(const Pose& pose, Axes axes) {
  glm::dmat4 matrix = glm::dmat4(pose.world_from_view) * axes_flip(axes);
  matrix[3] = {pose.eye, 1};
  return matrix;
}

glm::dmat4 view_from_world(const Pose& pose, Axes axes) {
  const glm::dmat3 rotation = glm::transpose(pose.world_from_view);
  glm::dmat4 matrix(rotation);
  matrix[3] = {rotation * -pose.eye, 1};
  return axes_flip(axes) * matrix;
}

}  // namespace rayster
