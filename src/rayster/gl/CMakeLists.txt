set(loader ${CMAKE_CURRENT_BINARY_DIR}/glad)
add_custom_command(OUTPUT ${loader}/src/gl.c ${loader}/include/glad/gl.h
  COMMAND ${GLAD} --quiet --reproducible --api gl:core=4.5 --extensions= --out-path ${loader} c
  COMMENT "Generating the OpenGL loader" VERBATIM)
file(MAKE_DIRECTORY ${loader}/include)
add_library(rayster_glad STATIC ${loader}/src/gl.c)
set_source_files_properties(${loader}/src/gl.c PROPERTIES LANGUAGE CXX)
target_include_directories(rayster_glad SYSTEM PUBLIC ${loader}/include)
target_compile_options(rayster_glad PRIVATE -w)
set_target_properties(rayster_glad PROPERTIES UNITY_BUILD OFF POSITION_INDEPENDENT_CODE ON)
add_dependencies(rayster_generated rayster_glad)

file(GLOB_RECURSE shaders CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/shaders/*)
set(embedded ${CMAKE_CURRENT_BINARY_DIR}/embedded_shaders.cpp)
set(script ${PROJECT_SOURCE_DIR}/cmake/embed_shaders.cmake)
add_custom_command(OUTPUT ${embedded}
  COMMAND ${CMAKE_COMMAND} -DFOLDER=${PROJECT_SOURCE_DIR}/shaders -DOUTPUT=${embedded} -P ${script}
  DEPENDS ${shaders} ${script} COMMENT "Embedding the shaders" VERBATIM)
set_source_files_properties(${embedded} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

rayster_library(gl PUBLIC rayster_base rayster_glad PRIVATE rayster_dep::egl)
target_sources(rayster_gl PRIVATE ${embedded})
