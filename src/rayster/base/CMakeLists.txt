find_package(fmt REQUIRED)
find_package(Threads REQUIRED)
rayster_library(base PUBLIC fmt::fmt Threads::Threads)
