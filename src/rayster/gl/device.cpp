#include "rayster/gl/device.hpp"

#include <pthread.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstdlib>
#include <map>
#include <thread>

#include "rayster/gl/driver.hpp"
#include "rayster/gl/headless_context.hpp"

namespace rayster::gl {
namespace {

std::atomic<pid_t> opening_process = 0;

bool is_forked() {
  const pid_t opener = opening_process;
  return opener != 0 && opener != getpid();
}

struct OpenDevices {
  std::mutex mutex;
  std::map<std::optional<int>, Device*> by_index;
};

// Never destroyed: a renderer in static storage may outlive any other static.
OpenDevices& open_devices() {
  static auto* const devices = new OpenDevices;
  return *devices;
}

// The host's signals are for its own threads. A driver's threads inherit this mask.
void block_signals() {
  sigset_t signals;
  sigfillset(&signals);
  for (const int fault : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGPROF}) sigdelset(&signals, fault);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
}

}  // namespace

void require_unforked() {
  if (!is_forked()) return;
  throw system_error(
      "this process was forked after its parent had rendered, and an OpenGL driver does not "
      "survive "
      "a fork; start workers by spawn or forkserver, or fork them before the first render");
}

Device& Device::open(std::optional<int> index, const Warn& warn) {
  require_unforked();
  opening_process = getpid();
  std::unique_lock lock(open_devices().mutex);
  Device*& known = open_devices().by_index[index];
  if (known == nullptr || known->is_lost()) {
    known = new Device(index);
    // After the driver's own exit handlers are registered, so that it runs before them.
    std::atexit(close_all);
  }
  Device& device = *known;
  lock.unlock();
  for (const std::string& warning : device.warnings_) {
    if (warn) warn(warning);
  }
  return device;
}

Device::Device(std::optional<int> index) {
  std::promise<void> opened;
  std::future<void> outcome = opened.get_future();
  std::thread(&Device::serve, this, index, std::move(opened)).detach();
  outcome.get();
}

void Device::serve(std::optional<int> index, std::promise<void> opened) {
  block_signals();
  pthread_setname_np(pthread_self(), "rayster-gl");
  std::optional<HeadlessContext> context;
  try {
    context.emplace(index, [this](const std::string& warning) { warnings_.push_back(warning); });
  } catch (...) {
    opened.set_exception(std::current_exception());
    return;
  }
  opened.set_value();

  std::unique_lock lock(mutex_);
  while (true) {
    changed_.wait(lock, [this] { return work_ != nullptr; });
    (*work_)();
    work_ = nullptr;
    changed_.notify_all();
  }
}

bool Device::try_execute(const std::function<void()>& work) {
  if (is_forked()) return false;  // a thread that is gone may hold the locks
  const std::lock_guard turn(turn_);
  if (closed_) return false;
  std::unique_lock lock(mutex_);
  work_ = &work;
  changed_.notify_all();
  changed_.wait(lock, [this] { return work_ == nullptr; });
  return true;
}

void Device::execute(const std::function<void()>& work) {
  require_unforked();
  if (!try_execute(work)) throw system_error("the process is exiting");
}

bool Device::is_lost() {
  return run([] {
    glFlush();  // in a lost context, every command fails
    return glGetError() == GL_CONTEXT_LOST;
  });
}

void Device::close_all() {
  if (is_forked()) return;
  const std::lock_guard lock(open_devices().mutex);
  for (const auto& [index, device] : open_devices().by_index) {
    if (device == nullptr) continue;
    const std::lock_guard turn(device->turn_);
    device->closed_ = true;
  }
}

}  // namespace rayster::gl
