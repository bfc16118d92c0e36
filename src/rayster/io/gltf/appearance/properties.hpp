// Reads the objects that say how things look: materials, textures and lights.
#pragma once

#include <optional>
#include <span>
#include <string>

#include <glm/gtc/type_ptr.hpp>

#include "rayster/io/gltf/file/document.hpp"

namespace rayster::gltf {

/// One JSON object, which may be absent, as the animations leave it.
///
/// Nothing here throws. A key that is absent leaves its value as it is; so does a damaged one,
/// which is noted among the document's repairs. Exporters overshoot the ranges a little, so numbers
/// are clamped in silence.
class Properties {
 public:
  /// `pointer` is the object's JSON pointer, as in /materials/0.
  Properties(const Document& document, std::optional<Json> json, std::string pointer);

  explicit operator bool() const { return json_.has_value(); }
  Properties part(const std::string& key) const;
  Properties extension(const std::string& name) const { return part("extensions").part(name); }

  /// Calls `read` with the object itself, or with its member `key`, if that is there.
  template <typename Read>
  void with(const Read& read) const {
    if (json_) document_.repairs.attempt([&] { read(*json_); });
  }
  template <typename Read>
  void with(const std::string& key, const Read& read) const {
    with([&](const Json& object) {
      if (const std::optional<Json> member = object.find(key)) read(*member);
    });
  }

  void read(const std::string& key, float& value, double low = 0, double high = 1) const {
    read_numbers(key, {&value, 1}, low, high);
  }
  template <int Size>
  void read(const std::string& key, glm::vec<Size, float>& value, double low = 0,
            double high = 1) const {
    read_numbers(key, {glm::value_ptr(value), Size}, low, high);
  }

 private:
  void read_numbers(const std::string& key, std::span<float> values, double low, double high) const;

  const Document& document_;
  std::optional<Json> json_;
  std::string pointer_;
};

}  // namespace rayster::gltf
