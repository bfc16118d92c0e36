# test_fuzz gives each target its seeds, with any compiler. `./dev fuzz` builds the fuzzer itself.
option(RAYSTER_FUZZ "Build the fuzzer, which needs Clang and -fsanitize=fuzzer-no-link" OFF)

target_sources(test_fuzz PRIVATE ../io/mesh/mesh_samples.cpp)

if(RAYSTER_FUZZ)
  add_executable(rayster_fuzz
    entry.cpp mutations.cpp promises.cpp seeds.cpp targets.cpp ../io/mesh/mesh_samples.cpp
    ../support/files.cpp)
  set_target_properties(rayster_fuzz PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  target_include_directories(rayster_fuzz PRIVATE ..)
  target_compile_definitions(rayster_fuzz PRIVATE RAYSTER_SOURCE_FOLDER="${PROJECT_SOURCE_DIR}")
  target_link_libraries(rayster_fuzz PRIVATE rayster_io rayster_dep::json)
  target_link_options(rayster_fuzz PRIVATE -fsanitize=fuzzer)
  rayster_warnings(rayster_fuzz)
endif()
