// A glTF file, parsed and checked, with its buffers in memory.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include <tiny_gltf.h>

#include "rayster/io/import.hpp"
#include "rayster/io/text/json.hpp"

namespace rayster::gltf {

struct Document {
  Path path;
  /// Materials, textures and images are read from here: most of a material lies in extensions, and
  /// tinygltf gives those no structs.
  Json json;
  tinygltf::Model model;  ///< all else; see check_structure for what can be relied on
  /// Each buffer view lies within its buffer. Buffers that name one file share its bytes.
  std::vector<std::shared_ptr<const std::string>> buffers;
  std::size_t stored_bytes = 0;  ///< of all buffers, with each file counted once

  std::string_view view_bytes(std::size_t view) const;

  /// Throws "file: list[index]: cause".
  [[noreturn]] void fail(std::string_view list, std::size_t index, const std::string& cause) const;
};

Document open_document(const Path& path, ImportContext& context);

/// The extension `name`, or null if it is absent.
const tinygltf::Value* find_extension(const tinygltf::ExtensionMap& extensions, const char* name);

}  // namespace rayster::gltf
