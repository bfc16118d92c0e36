// Where a glTF file keeps its bytes: in the chunks of a GLB, in data URIs and in files beside it.
#pragma once

#include <optional>
#include <string>

#include "rayster/io/import.hpp"
#include "rayster/io/locate.hpp"
#include "rayster/io/text/json.hpp"

namespace rayster::gltf {

struct Chunks {
  std::string json;
  std::optional<std::string> binary;
};

/// Splits a GLB, which is known by its first bytes. Any other file is all JSON.
Chunks split_chunks(std::string bytes, const std::string& file);

/// What a data URI holds. Nothing if `uri` is of another kind.
std::optional<std::string> embedded_bytes(const Json& uri);

/// The local file that `uri` means. Throws InputError for a URL.
Path linked_file(const Path& folder, const std::string& uri, Search search);

}  // namespace rayster::gltf
