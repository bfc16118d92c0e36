// A glTF file, parsed and checked, with its buffers in memory.
#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

#include "rayster/io/gltf/file/container.hpp"
#include "rayster/io/gltf/file/structure.hpp"
#include "rayster/io/import.hpp"

namespace rayster::gltf {

/// Its const members may be called from several threads at once.
class Document : public Structure {
 public:
  Document(const Path& file, Chunks chunks, ImportContext& context);

  /// A compressed view is decoded when it is first asked for, so one that is not needed costs
  /// nothing. Throws InputError if the view is damaged or leaves its buffer.
  std::string_view view_bytes(Index view) const;

  /// Of all buffers, with each file counted once.
  std::size_t stored_bytes() const { return stored_bytes_; }

  /// Throws "file: list[index]: cause".
  [[noreturn]] void fail(std::string_view list, Index index, const std::string& cause) const;

  Path path;
  Json json;
  mutable Repairs repairs;
  /// By JSON pointer, what the animations make of materials, lights and cameras.
  std::map<std::string, std::vector<double>> animated;

 private:
  struct Decoded {
    std::mutex mutex;
    std::string bytes;
    std::string failure;
  };

  void load_buffers(std::optional<std::string> binary_chunk, ImportContext& context);
  void check_decoded_size() const;
  std::string_view bytes_in(const BufferRange& range, Index view) const;

  // Buffers that name one file share its bytes. One that only stands in for compressed data is
  // null.
  std::vector<std::shared_ptr<const std::string>> buffers_;
  std::size_t stored_bytes_ = 0;
  mutable std::vector<Decoded> decoded_;  // for each view
};

}  // namespace rayster::gltf
