#include "rayster/io/text/json_text.hpp"

#include <algorithm>
#include <cctype>
#include <set>
#include <vector>

#include "rayster/base/error.hpp"
#include "rayster/base/limits.hpp"
#include "rayster/io/text/text.hpp"

namespace rayster {

namespace {

// The string, comment, number or single character that `rest` starts with.
std::string_view first_json_token(std::string_view rest) {
  if (rest.starts_with("//")) return rest.substr(0, rest.find('\n'));
  if (rest.starts_with("/*")) {
    const std::size_t end = rest.find("*/", 2);
    return rest.substr(0, end == std::string_view::npos ? 1 : end + 2);
  }
  if (rest.starts_with("\u00a0")) return rest.substr(0, 2);
  if (rest[0] == '"') {
    std::size_t end = 1;
    while (end < rest.size() && rest[end] != '"') end += rest[end] == '\\' ? 2 : 1;
    return rest.substr(0, end + 1);
  }
  return rest.substr(0, std::max<std::size_t>(1, rest.find_first_not_of("+-.0123456789eE")));
}

// The NaN or infinity that `rest` starts with, if any.
std::string_view non_finite_token(std::string_view rest) {
  const std::string_view start = rest.substr(0, 12);
  const std::string_view word = start.substr(0, start.find_first_of(",]} \t\n"));
  return word.find_first_of("nN") != word.npos && spells_non_finite(word) ? word : "";
}

bool is_loose_number(std::string_view token) {
  const auto digit_at = [&](std::size_t i) { return i < token.size() && std::isdigit(token[i]); };
  const std::size_t point = token.find('.');
  const bool bare_point =
      point != std::string_view::npos && !(digit_at(point - 1) && digit_at(point + 1));
  return (token[0] == '+' || bare_point) && parse_number(token);
}

bool is_json_blank(std::string_view token) {
  return token == " " || token == "\t" || token == "\n" || token == "\u00a0" ||
         (token[0] == '/' && token.size() > 1);
}

// OpenCV writes a backslash before an apostrophe, which JSON forbids.
void append_json_string(std::string_view token, std::string& strict) {
  for (std::size_t slash = token.find('\\'); slash != token.npos; slash = token.find('\\')) {
    const std::string_view escape = token.substr(slash, 2);
    strict.append(token.substr(0, slash)).append(escape == "\\'" ? "'" : escape);
    token.remove_prefix(slash + escape.size());
  }
  strict += token;
}

// For the slips that the parser would only call an invalid literal.
const char* slip_at(std::string_view rest) {
  if (rest.starts_with("NaN") || rest.starts_with("nan") || rest.starts_with("Inf") ||
      rest.starts_with("inf")) {
    return "a number must be finite";
  }
  if (rest.starts_with('\'') || rest.starts_with("\u201c") || rest.starts_with("\u201e")) {
    return "text needs straight double quotes";
  }
  if (rest.starts_with("True") || rest.starts_with("False")) return "true and false are lower case";
  return rest.starts_with('#') ? "a comment starts with //" : nullptr;
}

}  // namespace

std::string strict_json(std::string_view text, const std::string& file, RepeatedKeys repeated,
                        NonFinite non_finite) {
  std::string strict;
  const auto fail = [&](const std::string& cause) {
    throw input_error("{}: line {}: {}", file, std::ranges::count(strict, '\n') + 1, cause);
  };
  std::vector<std::set<std::string_view>> keys;  // of each open bracket
  std::string_view previous;                     // the last token that meant something
  std::size_t comma_after_value = std::string::npos;

  while (!text.empty()) {
    const std::string_view lost = non_finite == NonFinite::null ? non_finite_token(text) : "";
    if (const char* slip = slip_at(text); slip != nullptr && lost.empty()) fail(slip);
    const std::string_view token = lost.empty() ? first_json_token(text) : lost;
    if (token == "/" && text.starts_with("/*")) fail("a comment is never closed");
    text.remove_prefix(token.size());
    if (is_json_blank(token)) {
      for (const char c : token) strict += c == '\n' ? '\n' : ' ';
      continue;
    }
    if (token == "{" || token == "[") {
      if (keys.size() == limits::json_nesting) {
        fail(fmt::format("nested more than {} deep", limits::json_nesting));
      }
      keys.emplace_back();
    } else if ((token == "}" || token == "]") && !keys.empty()) {
      keys.pop_back();
      if (comma_after_value != std::string::npos) strict[comma_after_value] = ' ';
    } else if (token == ":" && repeated == RepeatedKeys::refused && !keys.empty() &&
               previous.starts_with('"') && !keys.back().insert(previous).second) {
      fail(fmt::format("the key {} stands twice", previous));
    }
    const bool after_value = previous != "[" && previous != "{" && previous != ",";
    comma_after_value = token == "," && after_value ? strict.size() : std::string::npos;
    if (!lost.empty()) {
      strict += "null";
    } else if (token[0] != '"' && is_loose_number(token)) {
      strict += fmt::format("{}", parse_number(token).value_or(0));
    } else if (token[0] == '"') {
      append_json_string(token, strict);
    } else {
      strict += token;
    }
    previous = token;
  }
  if (previous.empty()) throw input_error("{}: the file is empty", file);
  return strict;
}

}  // namespace rayster
