find_package(X11 REQUIRED)
target_link_libraries(test_viewer PRIVATE rayster_viewer X11::X11)
# Xlib defines macros such as None and Bool.
set_source_files_properties(desktop.cpp TARGET_DIRECTORY test_viewer
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
