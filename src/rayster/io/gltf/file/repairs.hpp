// Sound geometry renders: damage that touches only appearance is passed over, and reported once.
#pragma once

#include <mutex>
#include <set>
#include <string>

#include "rayster/base/error.hpp"

namespace rayster::gltf {

/// Gathers what was wrong with a file, from any thread.
class Repairs {
 public:
  /// Calls `read`. If that throws an InputError, it notes the error and returns false.
  template <typename Read>
  bool attempt(const Read& read) {
    try {
      read();
      return true;
    } catch (const InputError& error) {
      note(std::string(error.what()) + "; that is ignored");
      return false;
    }
  }

  void note(std::string message) {
    const std::scoped_lock lock(mutex_);
    notes_.insert(std::move(message));
  }

  /// One warning for all of them, once the threads are done.
  void report(const Warn& warn) const {
    if (notes_.size() == 1) warn(*notes_.begin());
    if (notes_.size() > 1) {
      warn(fmt::format("{} (the first of {} repairs)", *notes_.begin(), notes_.size()));
    }
  }

 private:
  std::mutex mutex_;
  std::set<std::string> notes_;  // sorted, so that the first does not depend on the threads
};

}  // namespace rayster::gltf
