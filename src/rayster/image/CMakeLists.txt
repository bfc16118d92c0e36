pkg_check_modules(deflate REQUIRED IMPORTED_TARGET libdeflate)
find_package(OpenEXR 3 REQUIRED)
find_package(PNG REQUIRED)
find_path(STB_INCLUDE_DIR stb/stb_image_write.h REQUIRED)

rayster_header_library(stb_image_write [[
unsigned char* rayster_zlib_compress(unsigned char*, int, int*, int);
#define STBIW_ZLIB_COMPRESS rayster_zlib_compress
#define STB_IMAGE_WRITE_IMPLEMENTATION
#include <stb/stb_image_write.h>]])
target_include_directories(stb_image_write SYSTEM PUBLIC ${STB_INCLUDE_DIR})

rayster_library(image
  PUBLIC rayster_base glm::glm
  PRIVATE stb_image_write PkgConfig::deflate OpenEXR::OpenEXR PNG::PNG)
