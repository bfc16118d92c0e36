# lazy_glfw.cpp loads GLFW when a window opens. It is linked only if a newer Dear ImGui calls a
# function that is not forwarded there.
rayster_library(viewer PUBLIC rayster_setup rayster_match PRIVATE rayster_dep::imgui ${CMAKE_DL_LIBS})
find_library(GLFW_LIBRARY glfw REQUIRED)
target_link_libraries(rayster_viewer PRIVATE -Wl,--push-state,--as-needed,${GLFW_LIBRARY},--pop-state)
target_include_directories(rayster_viewer SYSTEM PRIVATE
  $<TARGET_PROPERTY:rayster_dep::glfw,INTERFACE_INCLUDE_DIRECTORIES>)
# Kept from the linter, which would have its macros repeat the names of GLFW's parameters.
set_source_files_properties(platform/lazy_glfw.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
