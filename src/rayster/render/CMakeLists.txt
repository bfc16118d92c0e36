rayster_header_library(rayster_rect_pack [[
#define STB_RECT_PACK_IMPLEMENTATION
#include <stb/stb_rect_pack.h>]])
target_link_libraries(rayster_rect_pack PUBLIC rayster_dep::stb)

rayster_library(render PUBLIC rayster_scene rayster_bvh rayster_gl PRIVATE rayster_rect_pack)
target_include_directories(rayster_render PUBLIC ${PROJECT_SOURCE_DIR}/shaders)  # for shared.h
