// Makes the real driver look like a fast GPU that always lags behind the CPU, and counts what is
// asked of it. It stands between the library and the driver, in glad's table of functions.
#pragma once

#include <chrono>
#include <cstddef>
#include <functional>
#include <vector>

namespace rayster::test {

class FastGpu {
 public:
  struct Counts {
    int stalls = 0;        ///< waits for all that was sent, which leave a GPU idle
    int draws = 0;         ///< of the whole scene
    int largest_band = 0;  ///< in work groups
  };

  /// `per_group` is what its clock charges for each work group of a band.
  explicit FastGpu(std::chrono::nanoseconds per_group, int gibibytes = 8);
  FastGpu(const FastGpu&) = delete;
  FastGpu& operator=(const FastGpu&) = delete;
  ~FastGpu();

  /// From now on the driver gets only the left edge of each band, which saves it most of its time.
  static void only_left_edges();

  /// Since the last call.
  static Counts take_counts();

 private:
  template <typename Function>
  void replace(Function& entry, Function& real, std::type_identity_t<Function> stand_in);

  std::vector<std::function<void()>> restore_;
};

}  // namespace rayster::test
