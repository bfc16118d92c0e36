#pragma once

#include <limits>

#include <glm/common.hpp>
#include <glm/mat3x3.hpp>
#include <glm/mat4x4.hpp>

namespace rayster {

/// An axis-aligned box, empty until it grows.
template <typename Real>
struct BoxOf {
  using Point = glm::vec<3, Real>;

  Point low{std::numeric_limits<Real>::max()};
  Point high{std::numeric_limits<Real>::lowest()};

  bool empty() const { return low.x > high.x; }
  Point center() const { return (low + high) / Real{2}; }
  Point extent() const { return high - low; }
  /// The largest magnitude of each coordinate.
  Point reach() const { return glm::max(glm::abs(low), glm::abs(high)); }

  void grow(const Point& point) { grow(BoxOf{point, point}); }
  void grow(const BoxOf& other) {
    low = glm::min(low, other.low);
    high = glm::max(high, other.high);
  }
};

using Box = BoxOf<double>;
using FloatBox = BoxOf<float>;

template <glm::length_t size>
glm::mat<size, size, double> absolute(glm::mat<size, size, double> matrix) {
  for (glm::length_t i = 0; i < size; ++i) matrix[i] = glm::abs(matrix[i]);
  return matrix;
}

inline double largest(const glm::dvec3& v) {
  return glm::max(v.x, glm::max(v.y, v.z));
}

/// What is lost when `exact` is rounded to floats.
inline glm::vec3 rounding_error(const glm::dvec3& exact) {
  glm::vec3 error(0);
  for (int axis = 0; axis < 3; ++axis) {
    // Volatile, or GCC's vectorizer takes the way to a float and back for no change.
    const volatile auto rounded = static_cast<float>(exact[axis]);
    error[axis] = static_cast<float>(exact[axis] - rounded);
  }
  return error;
}

/// The box around a transformed box (Arvo 1990).
inline Box transformed(const glm::dmat4& matrix, const Box& box) {
  if (box.empty()) return box;
  const glm::dvec3 center = matrix * glm::dvec4(box.center(), 1);
  const glm::dvec3 half = absolute(glm::dmat3(matrix)) * box.extent() / 2.0;
  return {center - half, center + half};
}

}  // namespace rayster
