target_link_libraries(test_io_gltf PRIVATE rayster_dep::draco)
