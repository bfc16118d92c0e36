// Matrices and rotations as files hold them. A reader of numbers throws CameraError, for its caller
// to put the place before.
#pragma once

#include <span>

#include <glm/gtc/quaternion.hpp>
#include <rayster/camera.hpp>

#include "rayster/io/text/json.hpp"

namespace rayster {

/// What a matrix is for, which says what its last row looks like.
enum class MatrixKind { affine, projection };

/// As our own files have it: a list of 3 or 4 rows, {"rows": ...}, {"columns": ...}, or 16 numbers
/// of which only one order ends in a last row of that kind.
glm::dmat4 read_matrix(const Json& json, MatrixKind kind = MatrixKind::affine);

/// All the numbers of lists of any shape, or of an object's `data`, as OpenCV and ROS have it. With
/// NonFinite::null, one that is not finite gives NaN.
std::vector<double> flat_numbers(const Json& json, NonFinite non_finite = NonFinite::refused);
/// The same, which must be `count`.
std::vector<double> flat_numbers(const Json& json, std::size_t count);

/// From 12 or 16 numbers, row after row.
glm::dmat4 matrix_from_rows(std::span<const double> numbers);

/// The same, from a list of any shape.
glm::dmat4 read_row_major(const Json& json);

/// From 9 numbers, row after row, and 3.
glm::dmat4 read_rotation_and_translation(const Json& rotation, const Json& translation);

/// The rotation of a quaternion of any length, and a translation.
glm::dmat4 rigid_matrix(const glm::dquat& rotation, const glm::dvec3& translation);

/// `matrix` without the uniform scale that a modelling program may have given a camera.
glm::dmat4 without_scale(glm::dmat4 matrix);

/// fx, fy, cx, cy and skew from a camera matrix K: 3 rows, or 9 numbers in either order.
Intrinsics read_camera_matrix(const Json& json);

}  // namespace rayster
