# A project of its own. Copy the folder anywhere, then either
#   cmake -B build -DCMAKE_PREFIX_PATH=<where rayster is installed>
#   cmake -B build -DRAYSTER_URL=<rayster's git URL>
cmake_minimum_required(VERSION 3.24)
project(camera_example LANGUAGES CXX)

if(RAYSTER_URL)
  include(FetchContent)
  FetchContent_Declare(rayster GIT_REPOSITORY ${RAYSTER_URL} GIT_TAG origin/HEAD)
  FetchContent_MakeAvailable(rayster)
else()
  find_package(rayster REQUIRED)
endif()

add_executable(camera_example main.cpp)
target_link_libraries(camera_example PRIVATE rayster::camera)

# The shader and the file that it includes, side by side for your loader.
configure_file(position.frag shaders/position.frag COPYONLY)
configure_file(${RAYSTER_CAMERA_GLSL} shaders/camera.glsl COPYONLY)
