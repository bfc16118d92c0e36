// The shapes that recur in glTF's JSON: optional lists, extensions, indices and names.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "rayster/io/text/json.hpp"

namespace rayster::gltf {

/// The items of `object`'s list `key`; none if it is absent.
std::vector<Json> list_in(const Json& object, const std::string& key);

/// The extension `name` of `object`, if it has it.
std::optional<Json> extension_of(const Json& object, const std::string& name);

/// `index` as an index into the list called `list`, which has `count` items.
std::size_t index_into(const Json& index, std::string_view list, std::size_t count);

/// Empty if `object` has no name, or one that is not text.
std::string name_of(const Json& object);

}  // namespace rayster::gltf
