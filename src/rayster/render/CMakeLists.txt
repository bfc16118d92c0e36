rayster_header_library(stb_rect_pack [[
#define STB_RECT_PACK_IMPLEMENTATION
#include <stb/stb_rect_pack.h>]])
target_include_directories(stb_rect_pack SYSTEM PUBLIC ${STB_INCLUDE_DIR})

rayster_library(render PUBLIC rayster_scene rayster_bvh rayster_gl PRIVATE stb_rect_pack)
target_include_directories(rayster_render PUBLIC ${PROJECT_SOURCE_DIR}/shaders)  # for shared.h
