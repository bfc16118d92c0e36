if(RAYSTER_SANITIZE)
  return()  # the example does not link the sanitizers' libraries
endif()

foreach(way find_package FetchContent)
  add_test(NAME camera/example_by_${way} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/build_example.sh
    ${way} ${PROJECT_SOURCE_DIR} $<TARGET_PROPERTY:rayster_camera,BINARY_DIR> ${glm_DIR})
  set_tests_properties(camera/example_by_${way} PROPERTIES TIMEOUT 600 ENVIRONMENT
    "CXX=${CMAKE_CXX_COMPILER};CXXFLAGS=${CMAKE_CXX_FLAGS};CMAKE_GENERATOR=${CMAKE_GENERATOR}")
endforeach()
