pkg_check_modules(stb REQUIRED IMPORTED_TARGET stb)

# The font of the diff picture is built into the program, which then needs no file at run time.
find_file(RAYSTER_FONT DejaVuSans.ttf REQUIRED
  PATHS /usr/share/fonts PATH_SUFFIXES truetype/dejavu dejavu-sans-fonts dejavu TTF truetype)
file(READ ${RAYSTER_FONT} font HEX)
string(REGEX REPLACE "(..)" "\\\\x\\1" font "${font}")
rayster_header_library(font_file "#include <rayster/match/font.hpp>
static const unsigned char bytes[] = \"${font}\";
std::span<const unsigned char> rayster::font_file() { return {bytes, sizeof bytes - 1}; }")
target_include_directories(font_file PRIVATE ${PROJECT_SOURCE_DIR}/src)

rayster_library(match PUBLIC rayster_render PRIVATE font_file PkgConfig::stb)
