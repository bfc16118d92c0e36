#include "cli/batch/background_writer.hpp"

#include <utility>

#include "rayster/base/output_file.hpp"

namespace rayster::cli {

void BackgroundWriter::write(std::vector<PendingFile> files) {
  finish();
  const auto save = [](PendingFile pending) {
    OutputFile file(pending.path);
    std::exchange(pending.encode, {})(file.stream());  // which frees the pixels at once
    file.commit();
  };
  for (PendingFile& file : files) {
    tasks_.push_back(std::async(std::launch::async, save, std::move(file)));
  }
}

void BackgroundWriter::finish() {
  for (std::future<void>& task : std::exchange(tasks_, {})) task.get();
}

}  // namespace rayster::cli
