cmake_minimum_required(VERSION 3.24)
project(rayster VERSION 0.1.0 LANGUAGES CXX
  DESCRIPTION "A GLSL ray tracer whose rays come from the rasterizer's own camera")

option(RAYSTER_PROGRAM "Build the program, not only the camera library" ${PROJECT_IS_TOP_LEVEL})
option(RAYSTER_TESTS "Build the tests" OFF)
option(RAYSTER_SANITIZE "Build with ASan and UBSan" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

if(RAYSTER_SANITIZE)
  add_compile_options(-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all -g1)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()

include(GNUInstallDirs)
add_subdirectory(src/rayster/camera)
if(NOT RAYSTER_PROGRAM)
  return()
endif()

enable_language(C)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# Most of a file's compile time goes to library headers, which a batch of files reads once.
option(CMAKE_UNITY_BUILD "Compile several source files as one" ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 12 CACHE STRING "How many; 0 is all of a target's")
find_package(PkgConfig REQUIRED)
include(cmake/targets.cmake)
rayster_warnings(rayster_camera)
set_target_properties(rayster_camera PROPERTIES EXPORT_COMPILE_COMMANDS ON)

# In the order that data flows. Each links only what lies before it.
foreach(folder base image scene io bvh gl render match diagnose)
  add_subdirectory(src/rayster/${folder})
endforeach()
add_subdirectory(src/cli)
include(cmake/package.cmake)

if(RAYSTER_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
