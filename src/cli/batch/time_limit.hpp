#pragma once

#include <chrono>
#include <optional>
#include <vector>

#include "rayster/render/settings.hpp"

namespace rayster::cli {

/// The time that one picture may take, from now. A large picture is rendered tile after tile, so
/// each tile gets its part of the time, lest the first use it all.
class TimeLimit {
 public:
  /// Without `seconds` there is no limit.
  TimeLimit(std::optional<double> seconds, const RenderSettings& settings);

  /// The fraction of the time that has passed.
  double used() const;

  /// Whether the tile in hand may go on, when the fraction `done` of the picture lies behind it. It
  /// may until its time is up and each of its pixels has a sample.
  bool allows(double done) const;

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::optional<double> seconds_;
  int samples_;
  std::vector<double> tile_ends_;  ///< the fraction of the picture that is done after each
};

}  // namespace rayster::cli
