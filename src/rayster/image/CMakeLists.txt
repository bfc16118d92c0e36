rayster_library(image
  PUBLIC rayster_base
  PRIVATE rayster_dep::deflate rayster_dep::openexr rayster_dep::iex rayster_dep::imath
          rayster_dep::png rayster_dep::stb rayster_dep::tiff rayster_dep::zip)
