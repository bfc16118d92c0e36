// tinygltf takes a value of the wrong type as absent, and hands on any index. So what it will read
// is checked first, where an error can still name its place.
#pragma once

#include "rayster/io/import.hpp"
#include "rayster/io/text/json.hpp"

namespace rayster::gltf {

/// Refuses another version and a required extension that is not read. Warns of the optional ones.
void check_version_and_extensions(const Json& root, const Path& path, const Warn& warn);

/// After this, each index in the tinygltf::Model is in range or -1 for an optional one that is
/// absent, and each vector and matrix has its length or is empty.
void check_structure(const Json& root);

/// The items of `object`'s list `key`; none if it is absent.
std::vector<Json> list_in(const Json& object, const std::string& key);

/// The extension `name` of `object`, if it has it.
std::optional<Json> extension_of(const Json& object, const std::string& name);

/// `index` as an index into the list called `list`, which has `count` items.
std::size_t index_into(const Json& index, std::string_view list, std::size_t count);

}  // namespace rayster::gltf
