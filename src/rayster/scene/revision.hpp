#pragma once

#include <atomic>
#include <cstdint>

namespace rayster {

/// Tells whether something is still what was uploaded. No two are equal unless one was copied from
/// the other and neither has been renewed since.
class Revision {
 public:
  void renew() { *this = {}; }
  bool operator==(const Revision&) const = default;

 private:
  static inline std::atomic<std::uint64_t> count = 0;
  std::uint64_t number_ = ++count;
};

}  // namespace rayster
