# What the commands and the viewer share.
add_library(rayster_setup STATIC process/console.cpp commands/setup.cpp commands/exposure_choice.cpp)
rayster_warnings(rayster_setup)
target_link_libraries(rayster_setup
  PUBLIC rayster_api rayster_dep::json)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
list(REMOVE_ITEM sources process/console.cpp commands/setup.cpp commands/exposure_choice.cpp)
add_executable(rayster ${sources})
set_target_properties(rayster PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
rayster_warnings(rayster)
target_compile_definitions(rayster PRIVATE RAYSTER_VERSION="${PROJECT_VERSION}")
target_link_libraries(rayster PRIVATE rayster_setup rayster_dep::cli11)
# It runs once, and optimising CLI11 takes longer than compiling any other file.
set_source_files_properties(flags/command_line.cpp PROPERTIES COMPILE_OPTIONS -O0)

if(RAYSTER_HAS_VIEWER)
  add_subdirectory(../viewer ${PROJECT_BINARY_DIR}/src/viewer)
  target_link_libraries(rayster PRIVATE rayster_viewer)
else()
  target_compile_definitions(rayster PRIVATE RAYSTER_NO_VIEWER)
endif()

list(TRANSFORM rayster_built_in REPLACE ".+" "\"\\0\"" OUTPUT_VARIABLE parts)
list(JOIN parts "," parts)
target_compile_definitions(rayster PRIVATE "RAYSTER_BUILT_IN=R\"json([${parts}])json\"")

set_target_properties(rayster PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS rayster)
