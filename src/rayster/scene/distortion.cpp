#include "rayster/scene/distortion.hpp"

#include <cmath>
#include <numbers>

namespace rayster {

namespace {

double even_polynomial(const std::array<double, 4>& k, double radius) {
  const double s = radius * radius;
  return 1 + s * (k[0] + s * (k[1] + s * (k[2] + s * k[3])));
}

}  // namespace

RadialProfile radial_profile(const Distortion& distortion) {
  const std::array<double, 8>& c = distortion.coefficients;
  const bool fisheye = distortion.model == DistortionModel::fisheye;
  RadialProfile profile;
  profile.above = fisheye ? std::array{c[0], c[1], c[2], c[3]} : std::array{c[0], c[1], c[4], 0.0};
  if (!fisheye) profile.below = {c[5], c[6], c[7], 0};

  // Outwards from the axis, for as long as the image grows. It hardly grows near a turning point,
  // so the last step before one misses it by far less than a pixel.
  constexpr int steps = 1024;
  for (int step = 1; step < steps; ++step) {
    const double angle = std::numbers::pi / 2 * step / steps;
    const double radius = fisheye ? angle : std::tan(angle);
    const double landed =
        radius * even_polynomial(profile.above, radius) / even_polynomial(profile.below, radius);
    if (!(landed > profile.distorted_reach)) break;
    profile.reach = radius;
    profile.distorted_reach = landed;
  }
  return profile;
}

}  // namespace rayster
