find_package(nlohmann_json 3.11 REQUIRED)
pkg_check_modules(tinyobj REQUIRED IMPORTED_TARGET tinyobjloader_double)

rayster_library(import
  PUBLIC rayster_scene
  PRIVATE nlohmann_json::nlohmann_json PkgConfig::tinyobj)
target_compile_definitions(rayster_import PRIVATE TINYOBJLOADER_USE_DOUBLE)
