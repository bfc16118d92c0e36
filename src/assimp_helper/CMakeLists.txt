# The program that runs Assimp. It is never installed: the library holds its bytes.
add_executable(rayster_assimp_helper import.cpp main.cpp material.cpp)
target_compile_features(rayster_assimp_helper PRIVATE cxx_std_20)
target_include_directories(rayster_assimp_helper PRIVATE
  ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(rayster_assimp_helper PRIVATE rayster_dep::assimp glm::glm)
rayster_warnings(rayster_assimp_helper)

# A sanitizer would get in the way of its limit on memory. A generator expression keeps the
# configuration's name out of the folder.
target_compile_options(rayster_assimp_helper PRIVATE -fno-sanitize=all)
target_link_options(rayster_assimp_helper PRIVATE -fno-sanitize=all -s)
set_target_properties(rayster_assimp_helper PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY $<1:${CMAKE_CURRENT_BINARY_DIR}> DEBUG_POSTFIX "")
