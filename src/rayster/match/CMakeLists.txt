rayster_library(match PUBLIC rayster_scene)
