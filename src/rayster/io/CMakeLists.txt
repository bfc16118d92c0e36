find_package(nlohmann_json 3.11 REQUIRED)
find_package(assimp 5 REQUIRED)
pkg_check_modules(stb REQUIRED IMPORTED_TARGET stb)
pkg_check_modules(tinygltf REQUIRED IMPORTED_TARGET tinygltf)
pkg_check_modules(draco REQUIRED IMPORTED_TARGET draco)

rayster_library(io
  PUBLIC rayster_scene
  PRIVATE nlohmann_json::nlohmann_json PkgConfig::stb PkgConfig::tinygltf PkgConfig::draco
          ${CMAKE_DL_LIBS})

# Assimp is not linked: assimp/assimp.cpp loads it when a file needs it.
target_include_directories(rayster_io SYSTEM PRIVATE
  $<TARGET_PROPERTY:assimp::assimp,INTERFACE_INCLUDE_DIRECTORIES>)
set_source_files_properties(assimp/assimp.cpp PROPERTIES
  COMPILE_DEFINITIONS RAYSTER_ASSIMP_LIBRARY="$<TARGET_SONAME_FILE_NAME:assimp::assimp>")
