#include "rayster/io/text/yaml.hpp"

#include <algorithm>
#include <utility>

#include <nlohmann/json.hpp>
#ifdef RAYSTER_HAS_YAML
#include <yaml-cpp/yaml.h>
#endif

#include "rayster/base/error.hpp"
#include "rayster/base/limits.hpp"
#include "rayster/io/text/text.hpp"

namespace rayster {

#ifdef RAYSTER_HAS_YAML

namespace {

nlohmann::json yaml_scalar(const YAML::Node& node) {
  const std::string& text = node.Scalar();
  if (node.Tag() == "!") return text;  // it is in quotes
  if (const std::optional<double> number = parse_number(text)) return *number;
  if (spells_non_finite(text)) return nullptr;
  const std::string lower = lower_case(text);
  if (lower == "true" || lower == "false") return lower == "true";
  return text;
}

// An alias repeats what it names, so a short file can stand for any amount: hence `budget`.
nlohmann::json yaml_value(const YAML::Node& node, int depth, bool opencv, std::size_t& budget) {
  if (depth > limits::json_nesting) {
    throw YAML::Exception(node.Mark(),
                          fmt::format("nested more than {} deep", limits::json_nesting));
  }
  const auto spend = [&](std::size_t bytes) {
    if (bytes > budget) throw YAML::Exception(node.Mark(), "its aliases repeat too much");
    budget -= bytes;
  };
  spend(1 + node.Scalar().size());
  if (node.IsScalar()) return yaml_scalar(node);
  if (node.IsNull()) return nullptr;
  nlohmann::json value = node.IsMap() ? nlohmann::json::object() : nlohmann::json::array();
  for (const auto& item : node) {
    if (!node.IsMap()) {
      value.push_back(yaml_value(item, depth + 1, opencv, budget));
      continue;
    }
    const std::string key = item.first.Scalar();
    spend(key.size());
    if (value.contains(key)) {
      if (opencv) continue;  // it takes the first
      throw YAML::Exception(item.first.Mark(), fmt::format("the key \"{:.40}\" stands twice", key));
    }
    value[key] = yaml_value(item.second, depth + 1, opencv, budget);
  }
  return value;
}

// OpenCV needs no space after a key's colon. It writes { x:1, y:2 }, and people write data:[1, 2].
std::string with_spaced_keys(std::string_view text) {
  std::string spaced;
  int braces = 0;
  char quote = 0;  // or #, which lasts to the end of the line
  bool had_key = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    spaced += c;
    if (c == '\n') {
      quote = 0;
      had_key = false;
    } else if (quote == '"' && c == '\\' && i + 1 < text.size()) {
      spaced += text[++i];
    } else if (quote != 0) {
      if (c == quote && c != '#') quote = 0;
    } else if (c == '"' || c == '\'' || c == '#') {
      quote = c;
    } else if (c == '{' || c == '}') {
      braces += c == '{' ? 1 : -1;
    } else if (c == ':' && (!std::exchange(had_key, true) || braces > 0)) {
      spaced += ' ';
    }
  }
  return spaced;
}

}  // namespace

Json parse_yaml(std::string text, const std::string& file) {
  if (text.size() > limits::markup_bytes) {
    throw input_error("{}: a YAML file holds at most {} bytes", file, limits::markup_bytes);
  }
  const bool opencv = text.starts_with("%YAML:");  // which is no directive of YAML's
  if (opencv) {
    text[0] = '#';
    text = with_spaced_keys(text);
  }
  try {
    std::size_t budget = 4 * text.size() + 10'000;
    return Json::adopt(yaml_value(YAML::Load(text), 0, opencv, budget), file);
  } catch (const YAML::Exception& error) {
    throw input_error("{}: line {}: {}", file, std::max(error.mark.line, 0) + 1, error.msg);
  }
}

#else

Json parse_yaml(std::string /*text*/, const std::string& file) {
  throw input_error("{}: this rayster was built without yaml-cpp, so it reads no YAML", file);
}

#endif

}  // namespace rayster
