target_link_libraries(test_io_mesh PRIVATE rayster_dep::zlib)
target_sources(test_io_mesh PRIVATE ../../fuzz/promises.cpp)
