# A project of its own. Copy the folder anywhere, then either
#   cmake -B build -DCMAKE_PREFIX_PATH=<where rayster is installed>
#   cmake -B build -DRAYSTER_URL=<rayster's git URL> -DCMAKE_BUILD_TYPE=Release
cmake_minimum_required(VERSION 3.24)
project(library_example LANGUAGES CXX)

if(RAYSTER_URL)
  include(FetchContent)
  FetchContent_Declare(rayster GIT_REPOSITORY ${RAYSTER_URL} GIT_TAG origin/HEAD)
  FetchContent_MakeAvailable(rayster)
else()
  find_package(rayster REQUIRED)
endif()

add_executable(library_example main.cpp)
target_link_libraries(library_example PRIVATE rayster::rayster)
