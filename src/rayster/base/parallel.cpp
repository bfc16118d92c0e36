#include "rayster/base/parallel.hpp"

#include <sched.h>

#include <algorithm>
#include <atomic>
#include <future>
#include <system_error>
#include <thread>
#include <utility>
#include <vector>

#include <rayster/settings.hpp>

#include "rayster/base/error.hpp"

namespace rayster {
namespace {

std::atomic<int> thread_limit = 0;

// A scheduler may allow fewer than the machine has.
int usable_cores() {
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) == 0) return CPU_COUNT(&cores);
  return static_cast<int>(std::thread::hardware_concurrency());
}

// The threads that a loop may still start. Loops inside it draw on the same.
thread_local std::atomic<int>* spare_threads = nullptr;

bool take_thread(std::atomic<int>& spare) {
  for (int left = spare; left > 0;) {
    if (spare.compare_exchange_weak(left, left - 1)) return true;
  }
  return false;
}

}  // namespace

void set_thread_limit(int threads) {
  if (threads < 0) throw input_error("the number of threads is {}, and must be 0 or more", threads);
  thread_limit = threads;
}

void parallel_for(std::size_t count, const std::function<void(std::size_t)>& work) {
  std::atomic<int> own_spare = 0;
  if (spare_threads == nullptr) {
    const int cores = usable_cores(), limit = thread_limit;
    own_spare = (limit > 0 ? std::min(limit, cores) : cores) - 1;
  }
  std::atomic<int>& spare = spare_threads != nullptr ? *spare_threads : own_spare;

  std::atomic<std::size_t> next = 0;
  std::vector<std::future<void>> others;
  const auto drain = [&](const std::function<void()>& before_each) {
    std::atomic<int>* const outer = std::exchange(spare_threads, &spare);
    try {
      for (std::size_t i = next++; i < count; i = next++) {
        before_each();
        work(i);
      }
    } catch (...) {
      next = count;
      spare_threads = outer;
      throw;
    }
    spare_threads = outer;
  };
  const auto help = [&] {
    drain([] {});
    ++spare;
  };
  // Threads may come free while the loop runs.
  const auto recruit = [&] {
    while (next < count && others.size() + 1 < count && take_thread(spare)) {
      try {
        others.push_back(std::async(std::launch::async, help));
      } catch (const std::system_error&) {  // the system has no thread left, so do without
        return;
      }
    }
  };
  try {
    drain(recruit);
  } catch (...) {
    others.clear();  // waits for them, while what they refer to still lives
    throw;
  }
  // While this thread only waits, a loop inside one of the others may start one in its place.
  ++spare;
  for (std::future<void>& other : others) other.wait();
  --spare;
  for (std::future<void>& other : others) other.get();
}

}  // namespace rayster
