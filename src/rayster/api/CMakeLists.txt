rayster_library(api PUBLIC rayster_io rayster_diagnose PRIVATE rayster_dep::zlib)
target_compile_definitions(rayster_api PRIVATE RAYSTER_VERSION="${PROJECT_VERSION}")

# rayster::rayster is a shared library, so that its users need none of its dependencies but GLM.
# It exports its own namespace alone: a host may well have a glad or an stb of its own. It cannot be
# unloaded, since its threads last as long as the process.
file(CONFIGURE OUTPUT exports.map CONTENT
  "{ global: _ZN7rayster*; _ZNK7rayster*; _ZT[ISV]N7rayster*; local: *; };\n")
file(CONFIGURE OUTPUT shared.cpp CONTENT "")
add_library(rayster_shared SHARED ${CMAKE_CURRENT_BINARY_DIR}/shared.cpp)
add_library(rayster::rayster ALIAS rayster_shared)
set_target_properties(rayster_shared PROPERTIES
  OUTPUT_NAME rayster EXPORT_NAME rayster SOVERSION ${PROJECT_VERSION} UNITY_BUILD OFF
  INSTALL_RPATH_USE_LINK_PATH ON)
target_link_libraries(rayster_shared
  PUBLIC rayster::camera PRIVATE "$<BUILD_INTERFACE:rayster_api>")
target_link_options(rayster_shared PRIVATE
  "LINKER:--version-script=${CMAKE_CURRENT_BINARY_DIR}/exports.map" "LINKER:-z,nodelete"
  "LINKER:--whole-archive" $<TARGET_FILE:rayster_api> $<TARGET_FILE:rayster_io>
  $<TARGET_FILE:rayster_scene> $<TARGET_FILE:rayster_base> "LINKER:--no-whole-archive")

install(TARGETS rayster_shared EXPORT rayster-library)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/rayster TYPE INCLUDE)
install(EXPORT rayster-library NAMESPACE rayster:: DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/rayster)
