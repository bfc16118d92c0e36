rayster_library(scene PUBLIC rayster::camera rayster_image)
