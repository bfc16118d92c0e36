#pragma once

#include <ostream>
#include <streambuf>

#include "rayster/base/files.hpp"

namespace rayster {

/// A file that is written whole or not at all. The bytes go to a draft in the same folder, which
/// takes the file's place on `commit` and vanishes otherwise. Failures are SystemErrors.
class OutputFile : private std::streambuf {
 public:
  explicit OutputFile(const Path& path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile() override;

  /// Unbuffered, and can seek. It never throws, so C libraries may write to it: `commit` reports
  /// what went wrong.
  std::ostream& stream() { return stream_; }

  void commit();

 private:
  std::streamsize xsputn(const char* bytes, std::streamsize count) override;
  int_type overflow(int_type letter) override;
  pos_type seekoff(off_type offset, std::ios::seekdir from, std::ios::openmode mode) override;
  pos_type seekpos(pos_type position, std::ios::openmode mode) override;

  /// Calls `create` with hidden names beside the target until it finds one free.
  template <typename Create>
  void name_draft(Create create);
  [[noreturn]] void fail(int code) const;

  Path shown_, target_;
  Path draft_;  ///< empty while the draft has no name
  int descriptor_ = -1;
  int write_error_ = 0;
  std::ostream stream_{this};
};

}  // namespace rayster
