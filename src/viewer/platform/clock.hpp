#pragma once

#include <chrono>

namespace rayster::viewer {

/// Since some moment in the past.
inline double seconds_now() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

}  // namespace rayster::viewer
