rayster_library(diagnose PUBLIC rayster_match)
