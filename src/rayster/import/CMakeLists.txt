find_package(nlohmann_json 3.11 REQUIRED)
pkg_check_modules(tinyobj REQUIRED IMPORTED_TARGET tinyobjloader_double)
pkg_check_modules(assimp REQUIRED IMPORTED_TARGET assimp)
pkg_check_modules(stb REQUIRED IMPORTED_TARGET stb)
pkg_check_modules(tinygltf REQUIRED IMPORTED_TARGET tinygltf)
pkg_check_modules(draco REQUIRED IMPORTED_TARGET draco)

rayster_library(import
  PUBLIC rayster_scene
  PRIVATE nlohmann_json::nlohmann_json PkgConfig::tinyobj PkgConfig::assimp PkgConfig::stb
          PkgConfig::tinygltf PkgConfig::draco)
target_compile_definitions(rayster_import PRIVATE TINYOBJLOADER_USE_DOUBLE)
