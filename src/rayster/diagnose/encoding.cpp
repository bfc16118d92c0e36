#include "rayster/diagnose/encoding.hpp"

#include <cmath>

namespace rayster::diagnosis {

double Encoding::linearize(double value) const {
  if (transfer == Transfer::none) return value;
  if (transfer == Transfer::reciprocal) return value > 0 ? 1 / value : HUGE_VAL;
  const double v = value / white;
  if (transfer == Transfer::power) return std::copysign(std::pow(std::abs(v), 1 / exponent), v);
  // IEC 61966-2-1.
  if (transfer == Transfer::srgb) {
    return v <= 0.04045 ? v / 12.92 : std::pow((v + 0.055) / 1.055, 2.4);
  }
  return v <= 0.0031308 ? v * 12.92 : 1.055 * std::pow(v, 1 / 2.4) - 0.055;
}

double Encoding::curve_at(double depth, const ViewRay& ray) const {
  if (curve == Curve::ndc_z) return ray.z_at(depth);
  const double amount = radial ? depth * ray.stretch : depth;
  if (curve == Curve::linear) return amount;
  return curve == Curve::reciprocal ? 1 / amount : std::log(amount + shift);
}

double Encoding::depth_of(double value, const ViewRay& ray) const {
  double amount = (linearize(value) - bias) / gain;
  if (curve == Curve::ndc_z) return ray.depth_at(amount);
  if (curve == Curve::reciprocal) amount = amount > 0 ? 1 / amount : HUGE_VAL;
  if (curve == Curve::logarithm) amount = std::exp(amount) - shift;
  return radial ? amount / ray.stretch : amount;
}

}  // namespace rayster::diagnosis
