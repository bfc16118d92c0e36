// Text files as people save them.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace rayster {

/// UTF-8 with LF line ends and no byte-order mark, from UTF-8, UTF-16, UTF-32 or Windows-1252 with
/// any line ends. Throws InputError, naming `file`, for bytes that are not text.
std::string decode_text(std::string bytes, const std::string& file);

/// The finite number that all of `word` spells, as in 1, -.5, +2. and 1E+02.
std::optional<double> parse_number(std::string_view word);

/// Whether `word` is how some program prints an infinity or a NaN: -inf, .NaN, 1.#IND or 1e999.
bool spells_non_finite(std::string_view word);

/// The runs of `text` between any of `separators`.
std::vector<std::string_view> split_words(std::string_view text, std::string_view separators);

/// An order in which runs of digits count as numbers, so that 9.txt comes before 10.txt.
bool naturally_before(std::string_view a, std::string_view b);

/// UTF-8 `text` with the letters of ASCII and Latin-1 in lower case.
std::string lower_case(std::string_view text);

/// It ends at the padding, or at any other character that is no digit of base64.
std::string decode_base64(std::string_view text);

/// A path that may have been written on Windows.
std::string forward_slashes(std::string_view path);

}  // namespace rayster
