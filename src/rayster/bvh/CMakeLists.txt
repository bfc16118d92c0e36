rayster_library(bvh PUBLIC rayster_scene)
