# Only GLFW's header is used: lazy_glfw.cpp loads the library when a window opens.
rayster_library(viewer PUBLIC rayster_setup rayster_match PRIVATE rayster_dep::imgui ${CMAKE_DL_LIBS})
target_include_directories(rayster_viewer SYSTEM PRIVATE
  $<TARGET_PROPERTY:rayster_dep::glfw,INTERFACE_INCLUDE_DIRECTORIES>)
# Kept from the linter, which would have its macros repeat the names of GLFW's parameters.
set_source_files_properties(platform/lazy_glfw.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
