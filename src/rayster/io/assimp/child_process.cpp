#include "rayster/io/assimp/child_process.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <fstream>
#include <memory>
#include <new>

#include "rayster/base/error.hpp"

namespace rayster {

namespace {

constexpr int child_failed = 1, child_out_of_memory = 2;  // exit statuses

void lower_limit(int resource, rlim_t most) {
  rlimit limit{};
  getrlimit(resource, &limit);
  limit.rlim_cur = std::min(limit.rlim_cur, most);
  setrlimit(resource, &limit);
}

void confine(const ChildLimits& allowed) {
  // The parent's handlers would tidy away files that are not the child's.
  for (int number = 1; number < NSIG; ++number) {
    if (std::signal(number, SIG_DFL) == SIG_IGN) std::signal(number, SIG_IGN);
  }
  std::signal(SIGXCPU, SIG_DFL);
  std::set_new_handler([] { _exit(child_out_of_memory); });
  const int nowhere = open("/dev/null", O_WRONLY);
  dup2(nowhere, STDOUT_FILENO);
  dup2(nowhere, STDERR_FILENO);

  lower_limit(RLIMIT_CORE, 0);
  lower_limit(RLIMIT_CPU, allowed.seconds);
  if (std::size_t pages = 0; std::ifstream("/proc/self/statm") >> pages) {
    lower_limit(RLIMIT_AS, pages * getpagesize() + allowed.bytes);
  }
}

// An exception must not get out: the child would go on as a second copy of the program.
[[noreturn]] void be_child(const std::function<std::string()>& work, const ChildLimits& allowed,
                           int to_parent) {
  try {
    confine(allowed);
    const std::string output = work();
    for (std::string_view left = output; !left.empty();) {
      const ssize_t written = write(to_parent, left.data(), left.size());
      if (written < 0 && errno != EINTR) _exit(child_failed);
      if (written > 0) left.remove_prefix(static_cast<std::size_t>(written));
    }
    _exit(0);
  } catch (...) {
    _exit(child_failed);
  }
}

std::string read_to_end(int from_child) {
  std::string output;
  std::array<char, 1 << 16> piece;
  while (true) {
    const ssize_t count = read(from_child, piece.data(), piece.size());
    if (count > 0) output.append(piece.data(), static_cast<std::size_t>(count));
    if (count == 0 || (count < 0 && errno != EINTR)) return output;
  }
}

ChildResult::End wait_for_end(pid_t child) {
  int status = 0;
  while (waitpid(child, &status, 0) < 0) {
    // Whoever started the program ignores SIGCHLD, so there is no status. The output must tell.
    if (errno != EINTR) return ChildResult::End::finished;
  }
  if (WIFSIGNALED(status)) {
    if (WTERMSIG(status) == SIGKILL) throw std::bad_alloc();  // the kernel's answer to no memory
    return WTERMSIG(status) == SIGXCPU ? ChildResult::End::out_of_time : ChildResult::End::crashed;
  }
  if (WEXITSTATUS(status) == child_out_of_memory) return ChildResult::End::out_of_memory;
  return WEXITSTATUS(status) == 0 ? ChildResult::End::finished : ChildResult::End::crashed;
}

}  // namespace

ChildResult run_in_child(const std::function<std::string()>& work, const ChildLimits& allowed) {
  std::array<int, 2> ends{-1, -1};  // to read from, to write to
  const pid_t child = pipe2(ends.data(), O_CLOEXEC) == 0 ? fork() : -1;
  const int error = errno;
  if (child == 0) {
    close(ends[0]);
    be_child(work, allowed, ends[1]);
  }
  close(ends[1]);
  const std::unique_ptr<int, void (*)(const int*)> from_child(ends.data(),
                                                              [](const int* end) { close(*end); });
  if (child < 0) throw system_error("cannot start a process: {}", std::strerror(error));
  std::string output = read_to_end(*from_child);
  return {wait_for_end(child), std::move(output)};
}

}  // namespace rayster
