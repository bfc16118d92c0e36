#include "cli/batch/progress_bar.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <string>

#include <fmt/format.h>

namespace rayster::cli {

namespace {

// Less one: in the last column some terminals wrap.
std::size_t usable_columns() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col - 1 : 79;
}

std::string clock_text(double seconds) {
  const auto whole = static_cast<long>(std::ceil(std::min(seconds, 1e9)));
  if (whole < 3600) return fmt::format("{}:{:02}", whole / 60, whole % 60);
  return fmt::format("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60);
}

// Replaces the line that the cursor is on, with no escape codes, so that any terminal will do.
void overwrite_line(std::string text) {
  text.resize(usable_columns(), ' ');
  std::fprintf(stderr, "\r%s\r", text.c_str());
}

}  // namespace

ProgressBar::ProgressBar(std::size_t frames)
    : frames_(frames), on_terminal_(isatty(STDERR_FILENO) == 1) {}

void ProgressBar::show(std::size_t frames_done, double fraction) {
  using namespace std::chrono_literals;
  if (!on_terminal_) return;
  const Clock::time_point now = Clock::now();
  const double done = (frames_done + std::clamp(fraction, 0.0, 1.0)) / frames_;
  if (!start_ && done > 0) start_ = {now, done};
  if (drawn_ && now - *drawn_ < 100ms) return;
  drawn_ = now;

  constexpr int cells = 30;
  std::string line = fmt::format("[{:{}}] {:3}%", std::string(static_cast<int>(done * cells), '#'),
                                 cells, static_cast<int>(done * 100));
  if (frames_ > 1) line += fmt::format("  {}/{} frames", frames_done, frames_);
  if (start_ && done > start_->done) {
    const double seconds = std::chrono::duration<double>(now - start_->time).count();
    line += fmt::format("  {} left", clock_text(seconds * (1 - done) / (done - start_->done)));
  }
  // A narrow terminal loses the bar before the numbers.
  overwrite_line(line.size() > usable_columns() ? line.substr(cells + 3) : line);
}

void ProgressBar::erase() {
  if (drawn_) overwrite_line("");
  drawn_.reset();
}

}  // namespace rayster::cli
