#pragma once

#include <string>
#include <string_view>

namespace rayster {

/// In our own files a key that stands twice is a slip. glTF asks readers to take the last.
enum class RepeatedKeys { refused, last_wins };

/// Python writes NaN and Infinity, which JSON does not have, and JavaScript writes null for them.
enum class NonFinite { refused, null };

/// JSON as people type it -> JSON as its parser wants it, line for line: without comments and
/// trailing commas, and with numbers like .5 and +1. spelled out. Throws InputError for an empty
/// text and for nesting beyond the limit.
std::string strict_json(std::string_view text, const std::string& file, RepeatedKeys repeated,
                        NonFinite non_finite = NonFinite::refused);

}  // namespace rayster
