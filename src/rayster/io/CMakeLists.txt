rayster_library(io
  PUBLIC rayster_scene
  PRIVATE rayster_dep::json rayster_dep::iconv rayster_dep::stb rayster_dep::tinygltf
          rayster_dep::draco rayster_dep::zlib rayster_dep::tiff rayster_dep::webp
          ${CMAKE_DL_LIBS})

# Assimp is not linked: assimp/assimp.cpp loads it when a file needs it.
target_include_directories(rayster_io SYSTEM PRIVATE
  $<TARGET_PROPERTY:assimp::assimp,INTERFACE_INCLUDE_DIRECTORIES>)
set_source_files_properties(assimp/assimp.cpp PROPERTIES
  COMPILE_DEFINITIONS RAYSTER_ASSIMP_LIBRARY="$<TARGET_SONAME_FILE_NAME:assimp::assimp>")
