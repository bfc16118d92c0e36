// Changes that keep a file's syntax, since random bytes seldom get a text past its parser.
#pragma once

#include <random>
#include <string>

namespace rayster::test {

/// Puts an awkward number in place of one that `text` has.
void replace_a_number(std::string& text, std::minstd_rand& random);

/// Removes, repeats, moves or replaces a value of the JSON that `text` starts with, if it does.
void reshape_json(std::string& text, std::minstd_rand& random);

}  // namespace rayster::test
