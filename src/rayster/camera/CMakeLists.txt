# The one installed library. It must build alone, with GLM as its only dependency.
if(NOT TARGET glm::glm)
  find_package(glm REQUIRED GLOBAL)
endif()

# camera.glsl is both a shader and a header.
set(public ${PROJECT_BINARY_DIR}/include)
configure_file(${PROJECT_SOURCE_DIR}/shaders/camera/camera.glsl ${public}/rayster/camera.glsl COPYONLY)
set(RAYSTER_CAMERA_GLSL ${public}/rayster/camera.glsl CACHE INTERNAL "The library's GLSL twin")

add_library(rayster_camera STATIC pose.cpp projection.cpp uniforms.cpp unproject.cpp)
add_library(rayster::camera ALIAS rayster_camera)
set_target_properties(rayster_camera PROPERTIES EXPORT_NAME camera POSITION_INDEPENDENT_CODE ON)
target_compile_features(rayster_camera PUBLIC cxx_std_20)
target_link_libraries(rayster_camera PUBLIC glm::glm)
target_include_directories(rayster_camera PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<BUILD_INTERFACE:${public}>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)

include(CMakePackageConfigHelpers)
set(package ${CMAKE_INSTALL_LIBDIR}/cmake/rayster)
configure_package_config_file(${PROJECT_SOURCE_DIR}/cmake/rayster-config.cmake.in
  rayster-config.cmake INSTALL_DESTINATION ${package} PATH_VARS CMAKE_INSTALL_INCLUDEDIR)
write_basic_package_version_file(rayster-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(TARGETS rayster_camera EXPORT rayster-targets)
install(FILES ${PROJECT_SOURCE_DIR}/include/rayster/camera.hpp ${RAYSTER_CAMERA_GLSL}
  DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/rayster)
install(EXPORT rayster-targets NAMESPACE rayster:: DESTINATION ${package})
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/rayster-config.cmake
  ${CMAKE_CURRENT_BINARY_DIR}/rayster-config-version.cmake DESTINATION ${package})
