# Debian's libimgui.a holds the GLFW and OpenGL 3 back ends, ready built.
find_package(PkgConfig)
pkg_check_modules(imgui IMPORTED_TARGET imgui)
find_path(IMGUI_BACKENDS backends/imgui_impl_glfw.h HINTS ${imgui_INCLUDE_DIRS})
find_package(glfw3 3.3 QUIET)
if(NOT imgui_FOUND OR NOT IMGUI_BACKENDS OR NOT glfw3_FOUND)
  message(FATAL_ERROR
    "The viewer needs GLFW 3.3, and Dear ImGui with its GLFW and OpenGL 3 back ends: Debian's "
    "libglfw3-dev and libimgui-dev. -DRAYSTER_VIEWER=OFF builds the program without it.")
endif()

# Only GLFW's header is used: lazy_glfw.cpp loads the library when a window opens.
rayster_library(viewer PUBLIC rayster_setup rayster_match PRIVATE PkgConfig::imgui ${CMAKE_DL_LIBS})
target_include_directories(rayster_viewer SYSTEM PRIVATE
  $<TARGET_PROPERTY:glfw,INTERFACE_INCLUDE_DIRECTORIES>)
# Kept from the linter, which would have its macros repeat the names of GLFW's parameters.
set_source_files_properties(platform/lazy_glfw.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
