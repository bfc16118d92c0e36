#pragma once

#include <chrono>
#include <optional>

#include "rayster/gl/objects.hpp"

namespace rayster::gl {

/// Times stretches of the driver's work. A GPU's are timed by its own clock and told one stretch
/// late, so that it always has work. A software driver's are timed by the CPU's, and told at once.
class Stopwatch {
 public:
  struct Lap {
    std::chrono::nanoseconds taken;
    int work;  ///< as `start` was told
  };

  Stopwatch();

  void start(int work);
  std::optional<Lap> stop();

 private:
  struct Timestamps {
    Object start, stop;
    std::optional<int> work;  // none until it is used
  };

  bool software_;
  std::chrono::steady_clock::time_point started_;
  Timestamps current_, previous_;
};

}  // namespace rayster::gl
