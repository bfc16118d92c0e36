#pragma once

#include <cmath>
#include <cstdint>
#include <random>

#include <glm/geometric.hpp>
#include <glm/vec3.hpp>

namespace rayster::test {

/// The same numbers on every machine, which the standard's distributions do not promise.
class Random {
 public:
  explicit Random(std::uint64_t seed) : bits_(seed) {}

  double uniform(double low = 0, double high = 1) {
    return low + (high - low) * static_cast<double>(bits_() >> 11) * 0x1p-53;
  }
  /// Each factor of ten is as likely as any other.
  double log_uniform(double low, double high) { return low * std::pow(high / low, uniform()); }
  /// `high` included.
  int integer(int low, int high) { return low + static_cast<int>(bits_() % (high - low + 1)); }
  /// In the cube about the origin that reaches this far.
  glm::dvec3 point(double reach = 1) {
    return {uniform(-reach, reach), uniform(-reach, reach), uniform(-reach, reach)};
  }
  glm::dvec3 direction() {
    glm::dvec3 inside = point();
    while (glm::length(inside) > 1) inside = point();
    return glm::normalize(inside);
  }

 private:
  std::mt19937_64 bits_;
};

}  // namespace rayster::test
