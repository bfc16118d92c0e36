// A JSON value that knows where it stands in its file, so that every error can say so.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <glm/vec3.hpp>
#include <nlohmann/json_fwd.hpp>

#include "rayster/io/text/json_text.hpp"

namespace rayster {

/// Each accessor throws InputError if the value is not what it asks for.
class Json {
 public:
  using Names = std::vector<std::string_view>;

  /// Accepts any encoding that `decode_text` does, comments, trailing commas and numbers like .5.
  static Json parse(std::string bytes, const std::string& file,
                    RepeatedKeys repeated = RepeatedKeys::refused,
                    NonFinite non_finite = NonFinite::refused);
  /// Values that were read from another syntax.
  static Json adopt(nlohmann::json root, const std::string& file);

  bool is_list() const;
  bool is_object() const;
  bool is_number() const;
  bool is_text() const;
  /// Whether it is an object with this key.
  bool has(const std::string& key) const;
  /// Whether it is null, or holds null at any depth.
  bool holds_null() const;
  bool equals(const Json& other) const;

  /// Refuses any other key, and suggests the nearest of these.
  void allow_keys(const Names& keys) const;
  std::vector<std::string> keys() const;
  std::optional<Json> find(const std::string& key) const;
  Json at(const std::string& key) const;

  std::vector<Json> items() const;
  std::vector<double> numbers(std::size_t count) const;
  glm::dvec3 vec3() const;

  double number() const;
  double number(double low, double high) const;
  int integer(int low, int high) const;
  bool boolean() const;
  std::string text() const;
  /// The index of the text among `names`.
  std::size_t choice(const Names& names) const;

  double number_or(const std::string& key, double otherwise) const;

  /// "file: place".
  std::string where() const;
  /// Throws "file: place: cause".
  [[noreturn]] void fail(const std::string& cause) const;

 private:
  struct Node;
  explicit Json(std::shared_ptr<const Node> node) : node_(std::move(node)) {}

  std::shared_ptr<const Node> node_;
};

/// The end of a message about an unknown name: the nearest known one if any is near, else all.
std::string suggestion(std::string_view name, const std::vector<std::string_view>& known);

}  // namespace rayster
