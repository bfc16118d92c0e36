pkg_check_modules(deflate REQUIRED IMPORTED_TARGET libdeflate)
pkg_check_modules(OpenEXR REQUIRED IMPORTED_TARGET OpenEXR>=3)
find_package(PNG REQUIRED)
find_path(STB_INCLUDE_DIR stb/stb_image_write.h REQUIRED)

rayster_library(image
  PUBLIC rayster_base glm::glm
  PRIVATE PkgConfig::deflate PkgConfig::OpenEXR PNG::PNG)
target_include_directories(rayster_image SYSTEM PRIVATE ${STB_INCLUDE_DIR})
