// A call into the library, which never calls back into Python.
#pragma once

#include <unistd.h>

#include <atomic>
#include <future>

#include <rayster/error.hpp>

#include "python/bindings/arrays.hpp"

namespace rayster::python {

/// What a call and whoever waits for it tell each other. Read `warnings` once it has ended.
struct Call {
  std::atomic<bool> cancelled = false;
  std::atomic<double> fraction = 0;
  std::vector<std::string> warnings;

  Progress progress() {
    return [this](double done) {
      fraction = done;
      return !cancelled;
    };
  }
  Warn warn() {
    return [this](const std::string& message) { warnings.push_back(message); };
  }
};

template <typename Work>
auto without_gil(Work work) {
  std::packaged_task<decltype(work())()> task(std::move(work));
  PyThreadState* const state = PyEval_SaveThread();
  task();
  // Once the interpreter is exiting, it unwinds a daemon thread that asks for the GIL, and the
  // callers' destructors would run without it. Such a thread sleeps here until the process ends.
  struct Sleeper {
    bool unwinding = true;
    ~Sleeper() {
      while (unwinding) pause();
    }
  } sleeper;
  PyEval_RestoreThread(state);
  sleeper.unwinding = false;
  return task.get_future().get();
}

}  // namespace rayster::python
