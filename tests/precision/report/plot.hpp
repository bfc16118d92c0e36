#pragma once

#include <string>
#include <vector>

#include "../study.hpp"

namespace rayster::test {

/// The errors as one quantity grows.
struct Sweep {
  std::string mode, quantity;
  std::vector<double> values;
  std::vector<Errors> errors;
};

/// An SVG file with a log-log panel for each sweep, three to a row.
std::string plot(const std::vector<Sweep>& sweeps);

}  // namespace rayster::test
