// rayster-assimp ENDING SECONDS BYTES: reads a model from the file on standard input, and writes a
// HelperState and the packed RawModel to the file on standard output. The library's
// io/assimp/helper_process.cpp runs it.
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <fstream>
#include <new>

#include "assimp_helper/import.hpp"
#include "rayster/io/assimp/transfer.hpp"

namespace {

using rayster::HelperState;

constexpr int result_file = 3;  // away from whatever Assimp prints

void set_state(HelperState state) {
  if (pwrite(result_file, &state, 1, 0) != 1) _exit(1);
}

[[noreturn]] void end_as(HelperState state) {
  set_state(state);
  _exit(0);
}

void take_result_file() {
#ifdef SYS_close_range
  syscall(SYS_close_range, result_file, ~0U, 0);  // the host's files are not ours to keep open
#endif
  if (dup2(STDOUT_FILENO, result_file) < 0 || ftruncate(result_file, 0) < 0) _exit(1);
  close(STDOUT_FILENO);
  close(STDERR_FILENO);
  set_state(HelperState::started);
}

void lower_limit(int resource, rlim_t most) {
  rlimit limit{};
  getrlimit(resource, &limit);
  limit.rlim_cur = std::min(limit.rlim_cur, most);
  setrlimit(resource, &limit);
}

void confine(rlim_t seconds, rlim_t bytes) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
  std::signal(SIGXCPU, [](int /*number*/) { end_as(HelperState::out_of_time); });
  std::set_new_handler([] { end_as(HelperState::out_of_memory); });
  lower_limit(RLIMIT_CORE, 0);
  lower_limit(RLIMIT_CPU, seconds);
  if (std::size_t pages = 0; std::ifstream("/proc/self/statm") >> pages) {
    lower_limit(RLIMIT_AS, pages * getpagesize() + bytes);
  }
}

}  // namespace

int main(int count, char** arguments) {
  if (count != 4) return 1;
  take_result_file();
  const off_t size = lseek(STDIN_FILENO, 0, SEEK_END);
  const void* input = mmap(nullptr, size, PROT_READ, MAP_PRIVATE, STDIN_FILENO, 0);
  if (input == MAP_FAILED) end_as(HelperState::out_of_memory);
  confine(std::strtoull(arguments[2], nullptr, 10), std::strtoull(arguments[3], nullptr, 10));

  const std::string output = rayster::Transfer::pack(rayster::import_with_assimp(
      {static_cast<const char*>(input), static_cast<std::size_t>(size)}, arguments[1]));
  for (std::size_t at = 0; at < output.size();) {
    const ssize_t written = pwrite(result_file, &output[at], output.size() - at, off_t(1 + at));
    if (written <= 0) end_as(HelperState::out_of_memory);
    at += written;
  }
  end_as(HelperState::finished);
}
