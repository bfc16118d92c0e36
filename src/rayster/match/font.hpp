#pragma once

#include <span>

namespace rayster {

/// The bytes of DejaVuSans.ttf, which CMakeLists.txt builds into the program.
std::span<const unsigned char> font_file();

}  // namespace rayster
