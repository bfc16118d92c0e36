rayster_library(test_support
  PUBLIC rayster_api doctest::doctest rayster_dep::json
  PRIVATE embree)
target_include_directories(rayster_test_support PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_compile_definitions(rayster_test_support PRIVATE
  RAYSTER_SOURCE_FOLDER="${PROJECT_SOURCE_DIR}" RAYSTER_PROGRAM_FILE="$<TARGET_FILE:rayster>")
add_dependencies(rayster_test_support rayster)
# Both versions may be installed.
set_property(TARGET embree APPEND PROPERTY
  INTERFACE_COMPILE_DEFINITIONS RAYSTER_EMBREE_VERSION=${embree_VERSION_MAJOR})
