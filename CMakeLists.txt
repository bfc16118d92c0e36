cmake_minimum_required(VERSION 3.24)
project(rayster VERSION 0.1.0 LANGUAGES CXX
  DESCRIPTION "A GLSL ray tracer whose rays come from the rasterizer's own camera")

option(RAYSTER_PROGRAM "Build the program, not only the libraries" ${PROJECT_IS_TOP_LEVEL})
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
include(cmake/targets.cmake)
add_subdirectory(src/rayster/camera)

include(cmake/dependencies.cmake)
if(rayster_missing)
  list(JOIN rayster_missing ", " listed)
  set(complaint "rayster needs these, with Debian's packages in brackets: ${listed}")
  if(RAYSTER_PROGRAM)
    message(FATAL_ERROR "${complaint}")
  endif()
  # rayster::camera needs none of them.
  message(STATUS "Only rayster::camera is available. ${complaint}")
  return()
endif()

# Most of a file's compile time goes to library headers, which a batch of files reads once.
if(NOT DEFINED CMAKE_UNITY_BUILD)
  set(CMAKE_UNITY_BUILD ON)
endif()
if(NOT DEFINED CMAKE_UNITY_BUILD_BATCH_SIZE)
  set(CMAKE_UNITY_BUILD_BATCH_SIZE 12)
endif()
if(NOT RAYSTER_PROGRAM)
  add_subdirectory(src/rayster EXCLUDE_FROM_ALL)  # built only for a project that links it
  return()
endif()

set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
rayster_warnings(rayster_camera)
set_target_properties(rayster_camera PROPERTIES EXPORT_COMPILE_COMMANDS ON)
add_subdirectory(src/rayster)
add_subdirectory(src/cli)
include(cmake/package.cmake)

if(RAYSTER_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
