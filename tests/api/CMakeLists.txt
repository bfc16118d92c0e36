target_link_libraries(test_api PRIVATE rayster_dep::egl)
