# The package is put together in the build's python/, which PYTHONPATH can name.
set(package ${PROJECT_BINARY_DIR}/python/rayster)
file(GLOB scripts CONFIGURE_DEPENDS rayster/*.py rayster/*.pyi rayster/py.typed)
file(MAKE_DIRECTORY ${package})
foreach(script IN LISTS scripts)
  cmake_path(GET script FILENAME name)
  file(CREATE_LINK ${script} ${package}/${name} SYMBOLIC)
endforeach()

file(GLOB sources CONFIGURE_DEPENDS bindings/*.cpp)
pybind11_add_module(rayster_python MODULE NO_EXTRAS ${sources})
set_target_properties(rayster_python PROPERTIES
  OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package} INSTALL_RPATH_USE_LINK_PATH ON)
target_link_libraries(rayster_python PRIVATE rayster_api)
target_compile_definitions(rayster_python PRIVATE RAYSTER_VERSION="${PROJECT_VERSION}")
rayster_warnings(rayster_python)
# Other modules in the process have a glad or an stb of their own.
file(CONFIGURE OUTPUT exports.map CONTENT "{ global: PyInit__core; local: *; };\n")
target_link_options(rayster_python PRIVATE
  "LINKER:--version-script=${CMAKE_CURRENT_BINARY_DIR}/exports.map")

if(SKBUILD)
  set(RAYSTER_PYTHON_DIR .)
  install(TARGETS rayster DESTINATION ${SKBUILD_SCRIPTS_DIR} COMPONENT python)
  install(DIRECTORY ${PROJECT_SOURCE_DIR}/scenes DESTINATION ${SKBUILD_DATA_DIR}/share/rayster
    COMPONENT python)
  install(FILES /usr/share/doc/fonts-dejavu-core/copyright DESTINATION rayster
    RENAME copyright.dejavu OPTIONAL COMPONENT python)
else()
  set(RAYSTER_PYTHON_DIR lib/python3/dist-packages CACHE STRING "Below the prefix; Debian's by default")
endif()
install(TARGETS rayster_python DESTINATION ${RAYSTER_PYTHON_DIR}/rayster COMPONENT python)
install(FILES ${scripts} DESTINATION ${RAYSTER_PYTHON_DIR}/rayster COMPONENT python)
