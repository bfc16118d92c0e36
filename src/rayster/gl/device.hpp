// A GPU, or a software driver, with the thread that talks to it.
//
// The context is current on that thread for good. So no call disturbs the host's own context, calls
// may come from any thread, and the context outlives another library's eglTerminate, which spares
// what is current.
#pragma once

#include <condition_variable>
#include <functional>
#include <future>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "rayster/base/error.hpp"

namespace rayster::gl {

class Device {
 public:
  /// The one Device for this index, which HeadlessContext explains. It is never closed, so compiled
  /// programs serve every later scene. Throws SystemError.
  static Device& open(std::optional<int> index, const Warn& warn = {});

  /// Calls `work` with the context current, waits for it, and passes on what it returns or throws.
  /// Callers take turns.
  template <typename Work>
  auto run(Work work) {
    std::packaged_task<decltype(work())()> task(std::move(work));
    execute(std::ref(task));
    return task.get_future().get();
  }

  /// Deletes something that holds OpenGL objects. In a forked child, or once the process is
  /// exiting, there is no driver to ask and it is left as it is.
  template <typename Owner>
  void dispose(Owner* owner) noexcept {
    if (owner != nullptr) try_execute([owner] { delete owner; });
  }

 private:
  explicit Device(std::optional<int> index);
  void serve(std::optional<int> index, std::promise<void> opened);
  void execute(const std::function<void()>& work);
  bool try_execute(const std::function<void()>& work);
  bool is_lost();
  static void close_all();

  std::vector<std::string> warnings_;  // from opening it
  std::mutex turn_;                    // held by the caller that is being served
  bool closed_ = false;                // guarded by `turn_`
  std::mutex mutex_;                   // guards `work_`
  std::condition_variable changed_;
  const std::function<void()>* work_ = nullptr;
};

/// Throws SystemError in a forked child of a process that has opened a Device.
void require_unforked();

}  // namespace rayster::gl
