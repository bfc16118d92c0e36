#pragma once

#include <functional>
#include <future>
#include <iosfwd>
#include <vector>

#include "rayster/base/files.hpp"

namespace rayster::cli {

/// A file whose pixels are rendered, but not yet encoded.
struct PendingFile {
  Path path;
  std::function<void(std::ostream&)> encode;
};

/// Encodes and writes one frame's files while the next frame renders. It never holds more than that
/// one frame, so a slow disk slows the renderer instead of filling the memory.
class BackgroundWriter {
 public:
  /// Starts on `files` once the frame before has finished.
  void write(std::vector<PendingFile> files);

  /// Waits for the files, and throws what the first to fail threw. The others are still written, as
  /// they are if the writer is destroyed instead.
  void finish();

 private:
  std::vector<std::future<void>> tasks_;
};

}  // namespace rayster::cli
