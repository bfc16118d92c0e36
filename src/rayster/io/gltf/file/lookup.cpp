#include "rayster/io/gltf/file/lookup.hpp"

#include <climits>

#include <fmt/format.h>

namespace rayster::gltf {

std::vector<Json> list_in(const Json& object, const std::string& key) {
  const std::optional<Json> list = object.find(key);
  return list ? list->items() : std::vector<Json>{};
}

std::optional<Json> extension_of(const Json& object, const std::string& name) {
  const std::optional<Json> all = object.find("extensions");
  return all ? all->find(name) : std::nullopt;
}

std::size_t index_into(const Json& index, std::string_view list, std::size_t count) {
  const auto value = static_cast<std::size_t>(index.integer(0, INT_MAX));
  if (value >= count) index.fail(fmt::format("there is no {}[{}], of {}", list, value, count));
  return value;
}

std::string name_of(const Json& object) {
  const std::optional<Json> name = object.find("name");
  return name && name->is_text() ? name->text() : "";
}

}  // namespace rayster::gltf
