file(READ ${RAYSTER_FONT} font HEX)
string(REGEX REPLACE "(..)" "\\\\x\\1" font "${font}")
rayster_header_library(rayster_font "#include <rayster/match/font.hpp>
static const unsigned char bytes[] = \"${font}\";
std::span<const unsigned char> rayster::font_file() { return {bytes, sizeof bytes - 1}; }")
target_include_directories(rayster_font PRIVATE ${PROJECT_SOURCE_DIR}/src)

rayster_library(match PUBLIC rayster_render PRIVATE rayster_font rayster_dep::stb)
