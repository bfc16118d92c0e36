if(NOT STB_LIBRARY)
  rayster_header_library(rayster_stb [[
#define STB_IMAGE_IMPLEMENTATION
#include <stb/stb_image.h>
#define STB_TRUETYPE_IMPLEMENTATION
#include <stb/stb_truetype.h>]])
  target_include_directories(rayster_stb SYSTEM PRIVATE ${STB_INCLUDE_DIR})
  set(STB_LIBRARY rayster_stb)
endif()
set_property(TARGET rayster_dep::stb APPEND PROPERTY INTERFACE_LINK_LIBRARIES ${STB_LIBRARY})

# In the order that data flows. Each links only what lies before it.
foreach(folder base image scene io bvh gl render match diagnose api)
  add_subdirectory(${folder})
endforeach()
