// A hypothesis that has been held against every pixel, and what is left of the mismatch.
#pragma once

#include <memory>

#include "rayster/diagnose/hypothesis.hpp"

namespace rayster::diagnosis {

struct Explanation {
  Hypothesis hypothesis;
  std::vector<Cause> causes;
  std::vector<std::string> notes;
  double complexity = 0;  ///< about the number of causes, and a little for each fitted number
  Tolerances tolerances;
  std::shared_ptr<const Reference> reference;
  DepthComparison comparison;

  Decoder decoder(const DepthFile& file) const {
    return {file, hypothesis.flip, hypothesis.encoding};
  }
  void compare_again(const DepthFile& file) {
    comparison = compare(decoder(file), *reference, tolerances);
  }
  void add(Cause cause) {
    causes.push_back(std::move(cause));
    ++complexity;
  }
  std::size_t remaining() const { return comparison.report.unexplained; }
};

}  // namespace rayster::diagnosis
