#pragma once

#include <string>
#include <string_view>

namespace rayster {

/// JSON as people type it -> JSON as its parser wants it, line for line: without comments and
/// trailing commas, and with numbers like .5 and +1. spelled out. Throws InputError for an empty
/// text, nesting beyond the limit, and a key that stands twice, which the parser would let pass.
std::string strict_json(std::string_view text, const std::string& file);

}  // namespace rayster
