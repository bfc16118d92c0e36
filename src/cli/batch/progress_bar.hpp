#pragma once

#include <chrono>
#include <cstddef>
#include <optional>

namespace rayster::cli {

/// One line on stderr, with the time left, if stderr is a terminal. It goes when this does.
class ProgressBar {
 public:
  explicit ProgressBar(std::size_t frames);
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar() { erase(); }

  /// `frames_done` are finished, and `fraction` of the next. Cheap enough to call at every step.
  void show(std::size_t frames_done, double fraction);

  /// Makes room for a message. The next `show` brings the bar back.
  void erase();

 private:
  using Clock = std::chrono::steady_clock;
  struct Moment {
    Clock::time_point time;
    double done = 0;
  };

  std::size_t frames_;
  bool on_terminal_;
  /// The first progress. The pace is measured from here, after the shaders were compiled.
  std::optional<Moment> start_;
  std::optional<Clock::time_point> drawn_;
};

}  // namespace rayster::cli
