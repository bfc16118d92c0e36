rayster_library(io
  PUBLIC rayster_scene
  PRIVATE rayster_dep::json rayster_dep::iconv rayster_dep::stb
          rayster_dep::draco rayster_dep::zlib rayster_dep::tiff rayster_dep::webp
          rayster_dep::zip rayster_dep::pugixml rayster_dep::yaml rayster_dep::meshoptimizer
          rayster_dep::ktx)

if(NOT (RAYSTER_HAS_ZIP AND RAYSTER_HAS_PUGIXML))
  set_source_files_properties(three_mf/package.cpp three_mf/properties.cpp PROPERTIES
    HEADER_FILE_ONLY ON)
endif()

# Assimp is linked only by a helper program, whose bytes assimp/helper_process.cpp includes.
if(RAYSTER_HAS_ASSIMP)
  add_subdirectory(${PROJECT_SOURCE_DIR}/src/assimp_helper assimp_helper)
  set(helper ${CMAKE_CURRENT_BINARY_DIR}/assimp_helper/rayster_assimp_helper)
  add_dependencies(rayster_io rayster_assimp_helper)
  set_source_files_properties(assimp/helper_process.cpp PROPERTIES
    COMPILE_DEFINITIONS RAYSTER_ASSIMP_HELPER="${helper}" COMPILE_OPTIONS -fno-lto
    OBJECT_DEPENDS ${helper})
endif()
