rayster_library(diagnose PUBLIC rayster_match PRIVATE rayster_dep::json)
