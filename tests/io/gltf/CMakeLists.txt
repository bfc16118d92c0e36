pkg_check_modules(draco REQUIRED IMPORTED_TARGET draco)
target_link_libraries(test_io_gltf PRIVATE PkgConfig::draco)
