# Each folder is one test program, and each *_test.cpp in it one CTest test. A folder with a
# CMakeLists.txt adds to its program, or declares tests of another kind.
find_package(doctest REQUIRED)
find_package(embree REQUIRED)

rayster_header_library(doctest_main [[
#define DOCTEST_CONFIG_IMPLEMENT_WITH_MAIN
#include <doctest/doctest.h>]])
target_link_libraries(doctest_main PUBLIC doctest::doctest)
target_compile_definitions(doctest_main PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS)

# Tests spend their time in the product, and CI spends its own in compiling them.
add_compile_options(-O0)
add_subdirectory(support)
add_subdirectory(bench)

# Other builds compile these. Naming them here lets lint read them.
add_library(only_linted OBJECT EXCLUDE_FROM_ALL fuzz/entry.cpp ../examples/camera/main.cpp
  ../examples/library/main.cpp)
target_link_libraries(only_linted PRIVATE rayster_test_support)
set_target_properties(only_linted PROPERTIES UNITY_BUILD OFF)

file(GLOB_RECURSE tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.cpp)
if(NOT RAYSTER_HAS_VIEWER)
  list(FILTER tests EXCLUDE REGEX "^viewer/")
endif()
if(RAYSTER_SANITIZE)
  # The sanitizers cannot see into a driver's generated code, and would report its leaks.
  set(only_suite "--test-suite=no GL")
  foreach(test IN LISTS tests)
    file(STRINGS ${test} marks REGEX "\"no GL\"")
    if(NOT marks)
      list(APPEND left_out ${test})
    endif()
  endforeach()
  list(REMOVE_ITEM tests ${left_out})
endif()
list(TRANSFORM tests REPLACE "/[^/]*$" "" OUTPUT_VARIABLE folders)
list(REMOVE_DUPLICATES folders)
foreach(folder IN LISTS folders)
  file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${folder}/*.cpp)
  list(REMOVE_ITEM sources ${left_out})
  string(REPLACE "/" "_" program test_${folder})
  add_executable(${program} ${sources})
  target_link_libraries(${program} PRIVATE rayster_test_support doctest_main)
  rayster_warnings(${program})
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/CMakeLists.txt)
    add_subdirectory(${folder})
  endif()
endforeach()

foreach(test IN LISTS tests)
  cmake_path(GET test PARENT_PATH folder)
  string(REPLACE "/" "_" program test_${folder})
  string(REPLACE "_test.cpp" "" name ${test})
  add_test(NAME ${name} COMMAND ${program} --source-file=*/${test} --no-intro ${only_suite})
  set_tests_properties(${name} PROPERTIES
    ENVIRONMENT RAYSTER_GL_DEBUG=1
    TIMEOUT 600
    FAIL_REGULAR_EXPRESSION "test cases: +0 "
    SKIP_RETURN_CODE 77)
endforeach()

if(RAYSTER_SANITIZE)
  return()
endif()

# Each *_test.py is one CTest test too.
set(RAYSTER_TEST_PYTHON /usr/bin/python3 CACHE FILEPATH "The Python that has pytest and NumPy")
file(GLOB_RECURSE scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.py)
foreach(script IN LISTS scripts)
  string(REPLACE "_test.py" "" name ${script})
  add_test(NAME ${name} COMMAND ${RAYSTER_TEST_PYTHON} -m pytest --quiet -p no:cacheprovider
    ${CMAKE_CURRENT_SOURCE_DIR}/${script})
  set_tests_properties(${name} PROPERTIES
    ENVIRONMENT "RAYSTER_GL_DEBUG=1;PYTHONDONTWRITEBYTECODE=1"
    ENVIRONMENT_MODIFICATION
      "PATH=path_list_prepend:${PROJECT_BINARY_DIR};PYTHONPATH=set:${PROJECT_BINARY_DIR}/python"
    LABELS pytest
    TIMEOUT 600
    SKIP_RETURN_CODE 77)
endforeach()
set_property(TEST install/fetch install/prefix APPEND PROPERTY ENVIRONMENT
  RAYSTER_BUILD=${PROJECT_BINARY_DIR} GLM_DIR=${glm_DIR} CXX=${CMAKE_CXX_COMPILER}
  "CMAKE_GENERATOR=${CMAKE_GENERATOR}" CMAKE_BUILD_PARALLEL_LEVEL=2)
set_property(TEST install/fetch PROPERTY COST 1000)  # the longest starts first
