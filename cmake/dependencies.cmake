# Finds every library that rayster::rayster uses. Each that is found becomes the target
# rayster_dep::NAME. Those that are missing are listed, with Debian's package, in `rayster_missing`.
# An optional one is listed in `rayster_built_in` if it is there, and code tests RAYSTER_HAS_NAME.

# rayster_find(NAME DEBIAN package [OPTIONAL_FOR purpose] [PACKAGE name TARGETS alternatives]
#              [HEADER file [FOLDERS suffixes] [LIBRARY alternatives]])
# A CMake package is preferred. Without one, the header and the library are looked for.
function(rayster_find name)
  cmake_parse_arguments(arg "" "DEBIAN;OPTIONAL_FOR;PACKAGE;HEADER" "TARGETS;FOLDERS;LIBRARY" ${ARGN})
  string(TOUPPER ${name} upper)
  # A conda environment on PATH would supply the packages and not the plain libraries, and its
  # headers would then hide those that go with them. CMAKE_PREFIX_PATH takes all from one place.
  set(CMAKE_FIND_USE_SYSTEM_ENVIRONMENT_PATH OFF)
  if(arg_OPTIONAL_FOR)
    option(RAYSTER_WITH_${upper} "Use ${name}, if it is there, for ${arg_OPTIONAL_FOR}" ON)
  else()
    set(RAYSTER_WITH_${upper} ON)
  endif()

  set(link "")
  set(folder "")
  if(RAYSTER_WITH_${upper} AND arg_PACKAGE)
    find_package(${arg_PACKAGE} QUIET)
    foreach(target IN LISTS arg_TARGETS)
      if(TARGET ${target} AND NOT link)
        set(link ${target})
      endif()
    endforeach()
  endif()
  if(RAYSTER_WITH_${upper} AND arg_HEADER AND NOT link)
    find_path(${upper}_INCLUDE_DIR ${arg_HEADER} PATH_SUFFIXES ${arg_FOLDERS})
    if(arg_LIBRARY)
      find_library(${upper}_LIBRARY NAMES ${arg_LIBRARY})
      set(link ${${upper}_LIBRARY})
    endif()
    if(${upper}_INCLUDE_DIR AND (link OR NOT arg_LIBRARY))
      set(folder ${${upper}_INCLUDE_DIR})
    else()
      set(link "")
    endif()
  endif()

  add_library(rayster_dep::${name} INTERFACE IMPORTED)
  if(link OR folder)
    target_link_libraries(rayster_dep::${name} INTERFACE ${link})
    target_include_directories(rayster_dep::${name} INTERFACE ${folder})
    target_compile_definitions(rayster_dep::${name} INTERFACE RAYSTER_HAS_${upper})
    set(RAYSTER_HAS_${upper} ON PARENT_SCOPE)
    if(arg_OPTIONAL_FOR)
      set(rayster_built_in ${rayster_built_in} "${arg_OPTIONAL_FOR}" PARENT_SCOPE)
    endif()
  elseif(NOT arg_OPTIONAL_FOR)
    set(rayster_missing ${rayster_missing} "${name} (${arg_DEBIAN})" PARENT_SCOPE)
  elseif(RAYSTER_WITH_${upper})
    message(STATUS "rayster: building without ${arg_OPTIONAL_FOR}: ${name} (${arg_DEBIAN}) is missing")
  endif()
endfunction()

set(rayster_missing "")
set(rayster_built_in "")
find_package(Threads REQUIRED)

rayster_find(fmt DEBIAN libfmt-dev PACKAGE fmt TARGETS fmt::fmt)
rayster_find(json DEBIAN nlohmann-json3-dev PACKAGE nlohmann_json TARGETS nlohmann_json::nlohmann_json)
rayster_find(egl DEBIAN libegl-dev HEADER EGL/egl.h LIBRARY EGL)
rayster_find(stb DEBIAN libstb-dev HEADER stb/stb_image.h)
find_library(STB_LIBRARY stb DOC "stb, ready built, as Debian has it")
rayster_find(png DEBIAN libpng-dev PACKAGE PNG TARGETS PNG::PNG)
rayster_find(deflate DEBIAN libdeflate-dev HEADER libdeflate.h LIBRARY deflate)
# Debian 12's CMake package of Imath complains of a Python binding that is not installed.
rayster_find(imath DEBIAN libimath-dev HEADER ImathBox.h FOLDERS Imath LIBRARY Imath)
rayster_find(iex DEBIAN libopenexr-dev HEADER Iex.h FOLDERS OpenEXR LIBRARY Iex)
rayster_find(openexr DEBIAN libopenexr-dev HEADER ImfHeader.h FOLDERS OpenEXR LIBRARY OpenEXR)
rayster_find(iconv DEBIAN libc6-dev PACKAGE Iconv TARGETS Iconv::Iconv)

rayster_find(draco DEBIAN libdraco-dev OPTIONAL_FOR "Draco compression"
  HEADER draco/compression/decode.h LIBRARY draco)
rayster_find(assimp DEBIAN libassimp-dev OPTIONAL_FOR "FBX and Collada"
  PACKAGE assimp TARGETS assimp::assimp)
rayster_find(zlib DEBIAN zlib1g-dev PACKAGE ZLIB TARGETS ZLIB::ZLIB)
rayster_find(zip DEBIAN libzip-dev OPTIONAL_FOR "ZIP (NPZ and 3MF)" HEADER zip.h LIBRARY zip)
rayster_find(pugixml DEBIAN libpugixml-dev OPTIONAL_FOR "XML (cameras and 3MF)"
  PACKAGE pugixml TARGETS pugixml::pugixml pugixml)
rayster_find(yaml DEBIAN libyaml-cpp-dev OPTIONAL_FOR "YAML cameras"
  PACKAGE yaml-cpp TARGETS yaml-cpp::yaml-cpp yaml-cpp)
rayster_find(tiff DEBIAN libtiff-dev OPTIONAL_FOR "TIFF" HEADER tiffio.h LIBRARY tiff)
rayster_find(webp DEBIAN libwebp-dev OPTIONAL_FOR "WebP" HEADER webp/decode.h LIBRARY webp)
rayster_find(meshoptimizer DEBIAN libmeshoptimizer-dev OPTIONAL_FOR "meshopt compression"
  HEADER meshoptimizer.h LIBRARY meshoptimizer)
rayster_find(ktx DEBIAN libktx-dev OPTIONAL_FOR "KTX2" HEADER ktx.h LIBRARY ktx)

if(RAYSTER_PROGRAM)
  rayster_find(cli11 DEBIAN libcli11-dev PACKAGE CLI11 TARGETS CLI11::CLI11 HEADER CLI/CLI.hpp)
endif()

# Dear ImGui must have its GLFW and OpenGL 3 back ends built in, as Debian's has.
option(RAYSTER_VIEWER "Build `rayster view`, if GLFW and Dear ImGui are there" ON)
if(RAYSTER_PROGRAM AND RAYSTER_VIEWER)
  set(before ${rayster_built_in})
  rayster_find(glfw DEBIAN libglfw3-dev OPTIONAL_FOR "the viewer" HEADER GLFW/glfw3.h)
  rayster_find(imgui DEBIAN libimgui-dev OPTIONAL_FOR "the viewer"
    HEADER backends/imgui_impl_glfw.h FOLDERS imgui LIBRARY imgui)
  set(rayster_built_in ${before})
  if(RAYSTER_HAS_GLFW AND RAYSTER_HAS_IMGUI)
    set(RAYSTER_HAS_VIEWER ON)
    list(APPEND rayster_built_in "the viewer")
    target_link_libraries(rayster_dep::imgui INTERFACE rayster_dep::stb)
  endif()
endif()

find_program(GLAD glad DOC "The generator of the OpenGL loader")
if(NOT GLAD)
  list(APPEND rayster_missing "glad 2 (python3-glad)")
endif()

# The font of the diff picture is built in, so that no file is needed at run time.
find_file(RAYSTER_FONT DejaVuSans.ttf PATHS /usr/share/fonts
  PATH_SUFFIXES fonts truetype/dejavu dejavu-sans-fonts dejavu TTF truetype)
if(NOT RAYSTER_FONT)
  list(APPEND rayster_missing "DejaVu Sans (fonts-dejavu-core)")
endif()
