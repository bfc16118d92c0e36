add_executable(precision EXCLUDE_FROM_ALL study.cpp report/main.cpp report/plot.cpp)
target_link_libraries(precision PRIVATE rayster_test_support)
set_target_properties(precision PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
rayster_warnings(precision)
