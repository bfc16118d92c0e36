// What a depth map's numbers may mean.
#pragma once

#include "rayster/diagnose/camera_model.hpp"

namespace rayster::diagnosis {

/// linearize(value) = bias + gain * curve(depth). The default is plain depth.
struct Encoding {
  enum class Curve { linear, reciprocal, logarithm, ndc_z };
  /// What was done to the numbers last.
  enum class Transfer { none, reciprocal, srgb, inverse_srgb, power };

  double linearize(double value) const;
  double curve_at(double depth, const ViewRay& ray) const;
  /// Infinite if no depth gives this value, because it lies beyond them all.
  double depth_of(double value, const ViewRay& ray) const;

  /// Depth or ray length in some unit.
  bool is_proportional() const {
    return curve == Curve::linear && transfer == Transfer::none && bias == 0;
  }
  bool has_gamma() const { return transfer > Transfer::reciprocal; }

  Curve curve = Curve::linear;
  Transfer transfer = Transfer::none;
  int parameters = 0;   ///< how many were fitted: the gain, then the bias
  bool radial = false;  ///< the curve takes the ray's length in place of the depth
  double gain = 1, bias = 0;
  double shift = 0;     ///< the logarithm is of depth + shift
  double exponent = 1;  ///< of Transfer::power
  double white = 1;     ///< the value that a gamma curve leaves as it is

  bool operator==(const Encoding&) const = default;
};

}  // namespace rayster::diagnosis
