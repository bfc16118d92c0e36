target_link_libraries(test_io_gltf PRIVATE
  rayster_dep::draco rayster_dep::meshoptimizer rayster_dep::webp rayster_dep::ktx)
