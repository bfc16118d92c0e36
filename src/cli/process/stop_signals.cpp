#include "cli/process/stop_signals.hpp"

#include <atomic>
#include <csignal>
#include <cstdint>
#include <ctime>

namespace rayster::cli {

namespace {

std::atomic<int> noted_signal = 0;
std::atomic<std::int64_t> noted_milliseconds = 0;  // 0 until then

void die_of(int signal) {
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

// One request often arrives twice: `timeout`, for one, signals the process and then its group.
void note_signal(int signal) {
  timespec time{};
  clock_gettime(CLOCK_MONOTONIC, &time);
  const std::int64_t now = time.tv_sec * 1000 + time.tv_nsec / 1'000'000;
  std::int64_t first = 0;
  if (noted_milliseconds.compare_exchange_strong(first, now)) {
    noted_signal = signal;
  } else if (now - first >= 1000) {
    die_of(signal);
  }
}

}  // namespace

void catch_stop_signals() {
  struct sigaction action {};
  action.sa_handler = note_signal;
  action.sa_flags = SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
}

int stop_signal() {
  return noted_signal;
}

void obey_stop_signal() {
  if (noted_signal != 0) die_of(noted_signal);
}

}  // namespace rayster::cli
