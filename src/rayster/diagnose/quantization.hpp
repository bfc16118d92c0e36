// Finds that a depth map's values have fewer digits than their type, from the values alone.
#pragma once

#include <string>

#include "rayster/image/samples.hpp"

namespace rayster::diagnosis {

/// The grids on which all the values lie. A member that is 0 says nothing.
struct Quantization {
  /// How far rounding or truncation to them may have moved `value`.
  double step_at(double value) const;

  double step = 0;             ///< as of millimetres in a file of metres
  int significant_bits = 0;    ///< 11 for half floats
  double bits_unit = 1;        ///< the values had these bits before they were multiplied by this
  double reciprocal_step = 0;  ///< of 1 / value, as from a fixed-point depth buffer
  std::string note;            ///< a sentence for the report, or empty
};

/// `surface` has NaN where there is none. `unit` is the value for a depth of 1.
Quantization find_quantization(const Image<double>& surface, NumberType type, double unit);

}  // namespace rayster::diagnosis
