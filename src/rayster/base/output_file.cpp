#include "rayster/base/output_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cstring>

#include "rayster/base/error.hpp"

namespace rayster {

template <typename Create>
void OutputFile::name_draft(Create create) {
  static std::atomic<unsigned> serial = 0;
  while (draft_.empty()) {
    const Path name = target_.parent_path() / fmt::format(".rayster-{}-{}.tmp", getpid(), serial++);
    if (create(name.c_str()) >= 0) {
      draft_ = name;
    } else if (errno != EEXIST) {
      fail(errno);
    }
  }
}

OutputFile::OutputFile(const Path& path) : shown_(path) {
  namespace fs = std::filesystem;
  std::error_code error;
  target_ = fs::weakly_canonical(Path(".") / path, error);  // a link keeps pointing where it did
  if (error) fail(error.value());
  const fs::file_status status = fs::status(target_, error);
  if (fs::is_directory(status)) fail(EISDIR);
  if (fs::exists(status) && !fs::is_regular_file(status)) {
    throw system_error("{}: cannot write: not a regular file", shown_.string());
  }
  if (fs::exists(status) && access(target_.c_str(), W_OK) != 0) fail(errno);

  // A draft with no name leaves nothing behind even if the process is killed. NFS has none.
  constexpr int flags = O_WRONLY | O_CLOEXEC;
  if (access("/proc/self/fd", X_OK) == 0) {
    descriptor_ = open(target_.parent_path().c_str(), flags | O_TMPFILE, 0666);
  }
  if (descriptor_ < 0) {
    name_draft(
        [&](const char* name) { return descriptor_ = open(name, flags | O_CREAT | O_EXCL, 0666); });
  }
  if (fs::exists(status)) fchmod(descriptor_, static_cast<mode_t>(status.permissions()));
}

OutputFile::~OutputFile() {
  close(descriptor_);
  if (!draft_.empty()) unlink(draft_.c_str());
}

void OutputFile::commit() {
  if (!stream_) fail(write_error_ != 0 ? write_error_ : EIO);
  // Network file systems report a full disk only now.
  if (fdatasync(descriptor_) != 0 && errno != EINVAL) fail(errno);
  const std::string open_file = fmt::format("/proc/self/fd/{}", descriptor_);
  name_draft([&](const char* name) {
    return linkat(AT_FDCWD, open_file.c_str(), AT_FDCWD, name, AT_SYMLINK_FOLLOW);
  });
  if (rename(draft_.c_str(), target_.c_str()) != 0) fail(errno);
  draft_.clear();
}

std::streamsize OutputFile::xsputn(const char* bytes, std::streamsize count) {
  std::streamsize done = 0;
  while (done < count && write_error_ == 0) {
    const ssize_t written = write(descriptor_, bytes + done, count - done);
    if (written > 0) done += written;
    if (written < 0 && errno != EINTR) write_error_ = errno;
  }
  return done;
}

OutputFile::int_type OutputFile::overflow(int_type letter) {
  const char byte = traits_type::to_char_type(letter);
  return xsputn(&byte, 1) == 1 ? letter : traits_type::eof();
}

OutputFile::pos_type OutputFile::seekoff(off_type offset, std::ios::seekdir from,
                                         std::ios::openmode /*mode*/) {
  if (from == std::ios::beg) return lseek(descriptor_, offset, SEEK_SET);
  return lseek(descriptor_, offset, from == std::ios::cur ? SEEK_CUR : SEEK_END);
}

OutputFile::pos_type OutputFile::seekpos(pos_type position, std::ios::openmode mode) {
  return seekoff(position, std::ios::beg, mode);
}

void OutputFile::fail(int code) const {
  throw system_error("{}: cannot write: {}", shown_.string(), std::strerror(code));
}

}  // namespace rayster
