// The words and numbers of a text format that has one statement to a line.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include <glm/vec3.hpp>

namespace rayster {

/// Reads text from `decode_text`. A # starts a comment, and a backslash at
/// the end of a line joins the next to it. A copy is a bookmark.
class Lines {
 public:
  Lines(std::string_view text, std::string file) : text_(text), file_(std::move(file)) {}

  /// Moves to the next line that has a word. False at the end of the text.
  bool next();

  /// Whether the line has another word.
  bool more();
  /// Empty at the end of the line.
  std::string_view word();
  /// All that is left of the line, for names with spaces. Here only a # that stands alone starts a
  /// comment, since 3ds Max calls its materials "Material #25".
  std::string_view rest();

  /// Takes the next word only if it is a finite number. Its decimal mark may be a comma.
  std::optional<double> number_if_any();
  double number();
  /// Three numbers, none beyond the largest coordinate.
  glm::dvec3 vec3();
  /// A number, which is NaN if it is spelled as one that is not finite.
  double any_number();
  /// NaN if the next word is no finite number, or if there is none.
  double number_or_nan();
  /// Three of `number_or_nan`.
  glm::dvec3 vec3_or_nan();

  /// All that follows this line.
  std::string_view remainder() const { return text_; }

  std::size_t line_number() const { return number_; }
  /// "file: line N"
  std::string place() const;
  [[noreturn]] void fail(const std::string& cause) const;
  /// Throws "expected `what`, not `found`".
  [[noreturn]] void expected(std::string_view what, std::string_view found) const;

 private:
  std::string_view text_;  // the lines after this one
  std::string_view line_;  // what is left of this one
  std::size_t number_ = 0;
  std::string file_;

  void take_line();
};

/// The whole number that all of `word` spells.
std::optional<std::int64_t> parse_integer(std::string_view word);

/// In quotes, and cut if it is too long for a message.
std::string excerpt(std::string_view word);

}  // namespace rayster
