# test_fuzz gives each target its seeds, with any compiler. `./dev fuzz` builds the fuzzer itself.
option(RAYSTER_FUZZ "Build the fuzzer, which needs Clang and -fsanitize=fuzzer-no-link" OFF)

target_sources(test_fuzz PRIVATE ../io/mesh/mesh_samples.cpp)
target_link_libraries(test_fuzz PRIVATE rayster_dep::tiff rayster_dep::zip rayster_dep::zlib)

if(RAYSTER_FUZZ)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  list(FILTER sources EXCLUDE REGEX "_test\\.cpp$")
  add_executable(rayster_fuzz ${sources} ../io/mesh/mesh_samples.cpp ../support/files.cpp)
  set_target_properties(rayster_fuzz PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  target_include_directories(rayster_fuzz PRIVATE ..)
  target_compile_definitions(rayster_fuzz PRIVATE RAYSTER_SOURCE_FOLDER="${PROJECT_SOURCE_DIR}")
  target_link_libraries(rayster_fuzz PRIVATE rayster_io rayster_diagnose rayster_dep::json
    rayster_dep::tiff rayster_dep::zip rayster_dep::zlib)
  target_link_options(rayster_fuzz PRIVATE -fsanitize=fuzzer)
  rayster_warnings(rayster_fuzz)
endif()
