# How the project's own targets are declared.

# Everything that must be generated before a source file can be parsed.
add_custom_target(rayster_generated)

function(rayster_warnings target)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wshadow -Wfloat-conversion -Wno-missing-field-initializers)
endfunction()

# rayster_library(NAME [PUBLIC libraries] [PRIVATE libraries])
# Makes the current folder's .cpp files the static library rayster_NAME.
function(rayster_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_library(rayster_${name} STATIC ${sources})
  target_include_directories(rayster_${name} PUBLIC ${PROJECT_SOURCE_DIR}/src)
  target_compile_features(rayster_${name} PUBLIC cxx_std_20)
  target_link_libraries(rayster_${name} ${ARGN})
  set_target_properties(rayster_${name} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_compile_options(rayster_${name} PRIVATE -fno-semantic-interposition)
  rayster_warnings(rayster_${name})
endfunction()

# rayster_header_library(NAME TEXT)
# Compiles a single-header library's implementation, which TEXT switches on, as the target NAME.
# It is other people's code, so it gets no warnings and no lint.
function(rayster_header_library name text)
  file(CONFIGURE OUTPUT ${name}.cpp CONTENT "${text}\n" @ONLY)
  add_library(${name} STATIC ${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp)
  target_compile_features(${name} PRIVATE cxx_std_20)
  target_compile_options(${name} PRIVATE -w)
  set_target_properties(${name} PROPERTIES UNITY_BUILD OFF POSITION_INDEPENDENT_CODE ON)
endfunction()
