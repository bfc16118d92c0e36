rayster_library(base PUBLIC rayster::camera rayster_dep::fmt Threads::Threads)
