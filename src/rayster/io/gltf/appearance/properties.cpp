#include "rayster/io/gltf/appearance/properties.hpp"

#include <algorithm>

namespace rayster::gltf {

Properties::Properties(const Document& document, std::optional<Json> json, std::string pointer)
    : document_(document), pointer_(std::move(pointer)) {
  if (json && json->is_object()) {
    json_ = std::move(json);
  } else if (json) {
    document.repairs.attempt([&] { json->fail("expected an object, {...}"); });
  }
}

Properties Properties::part(const std::string& key) const {
  if (!json_) return {document_, std::nullopt, ""};
  return {document_, json_->find(key), pointer_ + "/" + key};
}

void Properties::read_numbers(const std::string& key, std::span<float> values, double low,
                              double high) const {
  const auto take = [&](const std::vector<double>& numbers) {
    std::ranges::transform(numbers, values.begin(), [&](double number) {
      return static_cast<float>(std::clamp(number, low, high));
    });
  };
  with(key, [&](const Json& member) {
    take(values.size() == 1 ? std::vector{member.number()} : member.numbers(values.size()));
  });
  with([&](const Json& object) {
    const auto animated = document_.animated.find(pointer_ + "/" + key);
    if (animated == document_.animated.end()) return;
    if (animated->second.size() != values.size()) {
      object.fail(fmt::format("an animation gives its {} {} numbers, not {}", key,
                              animated->second.size(), values.size()));
    }
    take(animated->second);
  });
}

}  // namespace rayster::gltf
