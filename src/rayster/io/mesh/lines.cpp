#include "rayster/io/mesh/lines.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <utility>

#include "rayster/base/error.hpp"
#include "rayster/base/limits.hpp"
#include "rayster/io/text/text.hpp"

namespace rayster {

namespace {

// Control characters count, such as the one with which DOS ended a file.
bool is_blank(char c) {
  return static_cast<unsigned char>(c) <= ' ';
}

// Text that was copied from a web page has these between its words.
constexpr std::string_view no_break_space = "\u00a0";

void skip_blanks(std::string_view& text) {
  while (true) {
    while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
    if (!text.starts_with(no_break_space)) return;
    text.remove_prefix(no_break_space.size());
  }
}

bool ends_word(std::string_view rest) {
  const auto c = static_cast<unsigned char>(rest.front());
  if (c > '#' && c < 0x80) return false;
  return is_blank(rest.front()) || c == '#' || rest.starts_with(no_break_space);
}

// The # of 1.#QNAN, as Microsoft's C library printed it, starts no comment.
bool is_inside_number(std::string_view before, std::string_view rest) {
  return (before.ends_with("1.") || before.ends_with("1,")) && rest.size() > 1 &&
         std::string_view("IJQS").find(rest[1]) != std::string_view::npos;
}

std::optional<double> parse_decimal(std::string_view word) {
  if (const std::optional<double> number = parse_number(word)) return number;
  std::string with_point(word);
  std::ranges::replace(with_point, ',', '.');
  return parse_number(with_point);
}

}  // namespace

void Lines::take_line() {
  line_ = text_.substr(0, text_.find('\n'));
  text_.remove_prefix(std::min(text_.size(), line_.size() + 1));
  while (!line_.empty() && is_blank(line_.back())) line_.remove_suffix(1);
  ++number_;
}

bool Lines::next() {
  while (!text_.empty()) {
    take_line();
    if (more()) return true;
  }
  line_ = {};
  return false;
}

bool Lines::more() {
  skip_blanks(line_);
  while (line_ == "\\") {
    take_line();
    skip_blanks(line_);
  }
  return !line_.empty() && line_.front() != '#';
}

std::string_view Lines::word() {
  if (!more()) return {};
  std::size_t length = 1;
  while (length < line_.size() && !ends_word(line_.substr(length))) ++length;
  if (length < line_.size() && line_[length] == '#' &&
      is_inside_number(line_.substr(0, length), line_.substr(length))) {
    for (++length; length < line_.size() && !ends_word(line_.substr(length));) ++length;
  }
  if (length == line_.size() && line_.back() == '\\') --length;
  const std::string_view found = line_.substr(0, length);
  line_.remove_prefix(length);
  return found;
}

std::string_view Lines::rest() {
  more();
  std::string_view name = std::exchange(line_, {});
  for (std::size_t i = 0; i < name.size(); ++i) {
    const auto blank_at = [&](std::size_t j) { return j >= name.size() || is_blank(name[j]); };
    if (name[i] == '#' && blank_at(i - 1) && blank_at(i + 1)) name = name.substr(0, i);
  }
  while (!name.empty() && is_blank(name.back())) name.remove_suffix(1);
  const bool in_quotes =
      name.size() > 1 && name.front() == '"' && name.find('"', 1) == name.size() - 1;
  return in_quotes ? name.substr(1, name.size() - 2) : name;
}

std::optional<double> Lines::number_if_any() {
  if (!more()) return std::nullopt;
  const std::string_view before = line_;
  const std::optional<double> value = parse_decimal(word());
  if (!value) line_ = before;
  return value;
}

double Lines::number() {
  if (const std::optional<double> value = number_if_any()) return *value;
  expected("a finite number", word());
}

glm::dvec3 Lines::vec3() {
  glm::dvec3 values;
  for (int i = 0; i < 3; ++i) {
    values[i] = number();
    if (std::abs(values[i]) > limits::coordinate) {
      fail(fmt::format("{:g} is beyond the largest coordinate, {:g}", values[i],
                       limits::coordinate));
    }
  }
  return values;
}

double Lines::any_number() {
  if (const std::optional<double> value = number_if_any()) return *value;
  const std::string_view found = word();
  if (!spells_non_finite(found)) expected("a finite number", found);
  return std::nan("");
}

double Lines::number_or_nan() {
  return parse_decimal(word()).value_or(std::nan(""));
}

glm::dvec3 Lines::vec3_or_nan() {
  return {number_or_nan(), number_or_nan(), number_or_nan()};
}

std::string Lines::place() const {
  return fmt::format("{}: line {}", file_, number_);
}

void Lines::fail(const std::string& cause) const {
  throw input_error("{}: {}", place(), cause);
}

void Lines::expected(std::string_view what, std::string_view found) const {
  if (!found.empty()) fail(fmt::format("expected {}, not {}", what, excerpt(found)));
  fail(fmt::format("expected {}, but the {} ends", what, text_.empty() ? "file" : "line"));
}

std::optional<std::int64_t> parse_integer(std::string_view word) {
  if (word.starts_with('+') && !word.starts_with("+-")) word.remove_prefix(1);
  std::int64_t number = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), number);
  if (error != std::errc{} || end != word.data() + word.size()) return std::nullopt;
  return number;
}

std::string excerpt(std::string_view word) {
  std::size_t length = std::min<std::size_t>(word.size(), 60);
  while (length < word.size() && (word[length] & 0xc0) == 0x80) ++length;  // a whole character
  return fmt::format("\"{}{}\"", word.substr(0, length), length < word.size() ? "..." : "");
}

}  // namespace rayster
