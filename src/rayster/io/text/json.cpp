#include "rayster/io/text/json.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <numeric>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include "rayster/base/error.hpp"
#include "rayster/io/text/json_text.hpp"
#include "rayster/io/text/text.hpp"

namespace rayster {

struct Json::Node {
  struct Document {
    nlohmann::json root;
    std::string file;
  };

  std::shared_ptr<const Document> document;
  const nlohmann::json& value;
  std::string place;  // as in objects[2].scale

  Json child(const nlohmann::json& inner, const std::string& step) const {
    return Json(std::make_shared<Node>(Node{document, inner, place + step}));
  }
};

namespace {

// Levenshtein's, blind to letter case.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const unsigned char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 0; j < b.size(); ++j) {
      const bool same = std::tolower(letter) == std::tolower(static_cast<unsigned char>(b[j]));
      const std::size_t best = std::min({row[j] + 1, row[j + 1] + 1, diagonal + (same ? 0 : 1)});
      diagonal = std::exchange(row[j + 1], best);
    }
  }
  return row.back();
}

// The library's message, less its error code and its own words for "error".
std::string reason_of(const nlohmann::json::exception& error) {
  std::string reason = error.what();
  reason.erase(0, reason.find("] ") + 2);
  constexpr std::string_view lead = "parse error at ";
  if (reason.starts_with(lead)) reason.erase(0, lead.size());
  // A Windows path, or a code page in which a character's second byte can be a backslash.
  if (reason.find('\\', reason.find("last read: ")) != std::string::npos) {
    reason += "; write a backslash twice, or if you see none there, save the file as UTF-8";
  }
  return reason;
}

bool any_null(const nlohmann::json& value) {
  return value.is_structured() ? std::any_of(value.begin(), value.end(), any_null)
                               : value.is_null();
}

}  // namespace

std::string suggestion(std::string_view name, const std::vector<std::string_view>& known) {
  if (known.empty()) return "there are none";
  name = name.substr(0, 64);
  const std::string_view nearest = *std::ranges::min_element(
      known, {}, [&](std::string_view other) { return edit_distance(name, other); });
  if (known.size() > 12 ||
      2 * edit_distance(name, nearest) <= std::max(name.size(), nearest.size())) {
    return fmt::format("did you mean \"{}\"?", nearest);
  }
  return fmt::format("the nearest is \"{}\", of: {}", nearest, fmt::join(known, ", "));
}

Json Json::parse(std::string bytes, const std::string& file, RepeatedKeys repeated,
                 NonFinite non_finite) {
  const std::string text =
      strict_json(decode_text(std::move(bytes), file), file, repeated, non_finite);
  try {
    return adopt(nlohmann::json::parse(text), file);
  } catch (const nlohmann::json::exception& error) {
    throw input_error("{}: {}", file, reason_of(error));
  }
}

Json Json::adopt(nlohmann::json root, const std::string& file) {
  const auto document = std::make_shared<Node::Document>(Node::Document{std::move(root), file});
  return Json(std::make_shared<Node>(Node{document, document->root, ""}));
}

std::string Json::where() const {
  const std::string& place = node_->place;
  if (place.empty()) return node_->document->file;
  return fmt::format("{}: {}", node_->document->file, place.substr(place[0] == '.' ? 1 : 0));
}

void Json::fail(const std::string& cause) const {
  throw input_error("{}: {}", where(), cause);
}

bool Json::has(const std::string& key) const {
  return node_->value.contains(key);
}

bool Json::holds_null() const {
  return any_null(node_->value);
}

bool Json::equals(const Json& other) const {
  return node_->value == other.node_->value;
}

bool Json::is_list() const {
  return node_->value.is_array();
}

bool Json::is_object() const {
  return node_->value.is_object();
}

bool Json::is_number() const {
  return node_->value.is_number();
}

bool Json::is_text() const {
  return node_->value.is_string();
}

std::vector<std::string> Json::keys() const {
  if (!node_->value.is_object()) fail("expected an object, {...}");
  std::vector<std::string> keys;
  for (const auto& member : node_->value.items()) keys.push_back(member.key());
  return keys;
}

void Json::allow_keys(const Names& keys) const {
  for (const std::string& key : this->keys()) {
    if (std::ranges::find(keys, key) == keys.end()) {
      fail(fmt::format("unknown key \"{}\"; {}", key, suggestion(key, keys)));
    }
  }
}

std::optional<Json> Json::find(const std::string& key) const {
  if (!node_->value.is_object()) fail("expected an object, {...}");
  const auto member = node_->value.find(key);
  if (member == node_->value.end()) return std::nullopt;
  return node_->child(*member, "." + key);
}

Json Json::at(const std::string& key) const {
  if (const std::optional<Json> member = find(key)) return *member;
  fail(fmt::format("\"{}\" is missing", key));
}

std::vector<Json> Json::items() const {
  if (!is_list()) fail("expected a list, [...]");
  std::vector<Json> items;
  for (const nlohmann::json& item : node_->value) {
    items.push_back(node_->child(item, fmt::format("[{}]", items.size())));
  }
  return items;
}

std::vector<double> Json::numbers(std::size_t count) const {
  const nlohmann::json& list = node_->value;
  if (is_list() && list.size() != count) {
    fail(fmt::format("expected a list of {} numbers, not of {}", count, list.size()));
  }
  if (!is_list() ||
      !std::all_of(list.begin(), list.end(), [](const auto& item) { return item.is_number(); })) {
    fail(fmt::format("expected a list of {} numbers{}", count,
                     holds_null() ? ", which must be finite" : ""));
  }
  return list.get<std::vector<double>>();
}

glm::dvec3 Json::vec3() const {
  const std::vector<double> list = numbers(3);
  return {list[0], list[1], list[2]};
}

double Json::number() const {
  if (!is_number())
    fail(node_->value.is_null() ? "expected a number, which must be finite" : "expected a number");
  return node_->value.get<double>();
}

double Json::number(double low, double high) const {
  const double value = number();
  if (value < low || value > high) {
    fail(fmt::format("expected a number from {:g} to {:g}, not {:g}", low, high, value));
  }
  return value;
}

int Json::integer(int low, int high) const {
  const double value = number();
  if (value < low || value > high || value != std::floor(value)) {
    fail(fmt::format("expected a whole number from {} to {}, not {:g}", low, high, value));
  }
  return static_cast<int>(value);
}

bool Json::boolean() const {
  if (!node_->value.is_boolean()) fail("expected true or false");
  return node_->value.get<bool>();
}

std::string Json::text() const {
  if (!is_text()) fail("expected text in quotes");
  return node_->value.get<std::string>();
}

std::size_t Json::choice(const Names& names) const {
  const std::string name = text();
  const auto found = std::ranges::find(names, name);
  if (found == names.end()) fail(fmt::format("unknown \"{}\"; {}", name, suggestion(name, names)));
  return found - names.begin();
}

double Json::number_or(const std::string& key, double otherwise) const {
  const std::optional<Json> member = find(key);
  return member ? member->number() : otherwise;
}

}  // namespace rayster
