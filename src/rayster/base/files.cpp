#include "rayster/base/files.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cctype>
#include <cerrno>
#include <cstring>
#include <fstream>

#include "rayster/base/error.hpp"

namespace rayster {

namespace {

namespace fs = std::filesystem;

// A new file beside `path`, which takes its place on `commit` and is removed otherwise.
class Draft {
 public:
  explicit Draft(const Path& path) : shown_(path) {
    std::error_code error;
    target_ = fs::weakly_canonical(path, error);  // a link keeps pointing where it did
    if (error) fail(error.value());
    const fs::file_status status = fs::status(target_, error);
    if (fs::is_directory(status)) fail(EISDIR);
    if (fs::exists(status) && !fs::is_regular_file(status)) {
      throw SystemError("{}: cannot write: not a regular file", shown_.string());
    }
    if (fs::exists(status) && access(target_.c_str(), W_OK) != 0) fail(errno);

    static std::atomic<unsigned> serial = 0;
    do {
      draft_ = target_.parent_path() / fmt::format(".rayster-{}-{}.tmp", getpid(), serial++);
      descriptor_ = open(draft_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    } while (descriptor_ < 0 && errno == EEXIST);
    if (descriptor_ < 0) fail(errno);
    if (fs::exists(status)) fchmod(descriptor_, static_cast<mode_t>(status.permissions()));
  }
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft() {
    close(descriptor_);
    if (!committed_) unlink(draft_.c_str());
  }

  void commit(std::string_view bytes) {
    while (!bytes.empty()) {
      const ssize_t written = write(descriptor_, bytes.data(), bytes.size());
      if (written < 0 && errno != EINTR) fail(errno);
      if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
    }
    // Network file systems report a full disk only now.
    if (fdatasync(descriptor_) != 0 && errno != EINVAL) fail(errno);
    if (rename(draft_.c_str(), target_.c_str()) != 0) fail(errno);
    committed_ = true;
  }

 private:
  [[noreturn]] void fail(int code) const {
    throw SystemError("{}: cannot write: {}", shown_.string(), std::strerror(code));
  }

  Path shown_, target_, draft_;
  int descriptor_ = -1;
  bool committed_ = false;
};

}  // namespace

std::string read_file(const Path& path) {
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  if (error) throw InputError("{}: cannot read: {}", path.string(), error.message());
  if (!fs::is_regular_file(status)) {
    throw InputError("{}: cannot read: {}", path.string(),
                     fs::is_directory(status) ? "it is a folder" : "not a regular file");
  }
  std::ifstream file(path, std::ios::binary);
  std::string bytes(file ? fs::file_size(path) : 0, '\0');
  if (!file || !file.read(bytes.data(), static_cast<std::streamsize>(bytes.size()))) {
    throw InputError("{}: cannot read: {}", path.string(), std::strerror(errno));
  }
  return bytes;
}

void write_file(const Path& path, std::string_view bytes) {
  Draft(path).commit(bytes);
}

void require_writable(const Path& path) {
  const Draft trial(path);
}

std::string ending_of(const Path& path) {
  std::string ending = path.extension().string();
  for (char& c : ending) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return ending;
}

}  // namespace rayster
