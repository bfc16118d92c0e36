#include "rayster/io/assimp/helper_process.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <new>
#include <system_error>

#include "rayster/base/error.hpp"
#include "rayster/io/assimp/transfer.hpp"

#ifdef RAYSTER_ASSIMP_HELPER

asm(".pushsection .rodata\n"
    "rayster_helper_start: .incbin \"" RAYSTER_ASSIMP_HELPER
    "\"\n"
    "rayster_helper_end:\n"
    ".popsection");
// NOLINTNEXTLINE(modernize-avoid-c-arrays): they are the labels above
extern "C" [[gnu::visibility("hidden")]] const char rayster_helper_start[], rayster_helper_end[];

namespace rayster {

namespace {

void require_done(bool done, const char* call) {
  if (!done) throw std::system_error(errno, std::generic_category(), call);
}

// A file that only this process can name. Unlike a pipe it raises no SIGPIPE, and a copy that
// another thread's child inherits keeps nobody waiting.
class MemoryFile {
 public:
  explicit MemoryFile(std::string_view bytes = {}, bool executable = false) : MemoryFile(-1) {
    constexpr unsigned may_run = 0x10;  // MFD_EXEC, which kernels before 6.3 refuse
    int first = memfd_create("rayster-assimp", MFD_CLOEXEC | (executable ? may_run : 0));
    if (first < 0 && errno == EINVAL) first = memfd_create("rayster-assimp", MFD_CLOEXEC);
    require_done(first >= 0, "memfd_create");
    // A host may have closed its standard streams, whose numbers the helper's will take.
    const MemoryFile low(first);
    descriptor_ = fcntl(first, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    require_done(descriptor_ >= 0, "fcntl");
    // Writing beyond this limit would raise SIGXFSZ.
    if (rlimit most{}; getrlimit(RLIMIT_FSIZE, &most) == 0 && bytes.size() > most.rlim_cur) {
      throw std::system_error(EFBIG, std::generic_category(), "write");
    }
    while (!bytes.empty()) {
      const ssize_t written = write(descriptor_, bytes.data(), bytes.size());
      require_done(written >= 0 || errno == EINTR, "write");
      if (written > 0) bytes.remove_prefix(written);
    }
  }
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;
  ~MemoryFile() {
    if (descriptor_ >= 0) close(descriptor_);
  }

  int descriptor() const { return descriptor_; }

  std::string contents() const {
    std::string bytes(std::max<off_t>(lseek(descriptor_, 0, SEEK_END), 0), '\0');
    for (std::size_t at = 0; at < bytes.size();) {
      const ssize_t count = pread(descriptor_, &bytes[at], bytes.size() - at, off_t(at));
      require_done(count > 0 || errno == EINTR, "read");
      if (count > 0) at += count;
    }
    return bytes;
  }

 private:
  explicit MemoryFile(int descriptor) : descriptor_(descriptor) {}

  int descriptor_;
};

// Its standard error goes to `output` too, where the dynamic loader says what it cannot find.
pid_t spawn_helper(const MemoryFile& input, const MemoryFile& output,
                   std::array<std::string, 4> words) {
  const MemoryFile program({rayster_helper_start, rayster_helper_end}, true);
  const std::string path = fmt::format("/proc/self/fd/{}", program.descriptor());
  std::array<char*, 5> arguments{};
  std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  int error = posix_spawn_file_actions_adddup2(&actions, input.descriptor(), STDIN_FILENO);
  for (const int stream : {STDOUT_FILENO, STDERR_FILENO}) {
    if (error == 0) error = posix_spawn_file_actions_adddup2(&actions, output.descriptor(), stream);
  }
  pid_t helper = -1;
  if (error == 0) {
    error = posix_spawn(&helper, path.c_str(), &actions, nullptr, arguments.data(), environ);
  }
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw std::system_error(error, std::generic_category(), "posix_spawn");
  return helper;
}

std::string output_of_helper(std::string_view bytes, const std::string& ending,
                             const HelperLimits& allowed) {
  const MemoryFile input(bytes), output;
  const pid_t helper = spawn_helper(
      input, output,
      {"rayster-assimp", ending, std::to_string(allowed.seconds), std::to_string(allowed.bytes)});
  // If the host ignores SIGCHLD or reaps children itself, this fails, but only once it has ended.
  int status = 0;
  while (waitpid(helper, &status, 0) < 0 && errno == EINTR) {
  }
  // The kernel's answer to no memory.
  if (WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL) throw std::bad_alloc();
  return output.contents();
}

}  // namespace

HelperResult run_assimp_helper(std::string_view bytes, const std::string& ending,
                               const HelperLimits& allowed, const std::string& file) {
  std::string output;
  try {
    output = output_of_helper(bytes, ending, allowed);
  } catch (const std::system_error& error) {
    throw system_error(
        "{}: FBX and Collada are read by a helper process, which is run from memory through /proc, "
        "and this system does not allow that: {}",
        file, error.what());
  }
  const auto state = static_cast<HelperState>(output[0]);
  if (state < HelperState::started || state > HelperState::finished) {
    throw system_error("{}: the helper that reads FBX and Collada with Assimp does not start: {}",
                       file, output.substr(0, output.find('\n')));
  }
  if (state != HelperState::finished) return {state};
  std::optional<RawModel> model = Transfer::unpack(std::string_view(output).substr(1));
  return model ? HelperResult{state, std::move(*model)} : HelperResult{};
}

}  // namespace rayster

#else

rayster::HelperResult rayster::run_assimp_helper(std::string_view /*bytes*/,
                                                 const std::string& /*ending*/,
                                                 const HelperLimits& /*allowed*/,
                                                 const std::string& file) {
  throw input_error("{}: this build reads no FBX or Collada, for which it needs Assimp", file);
}

#endif
