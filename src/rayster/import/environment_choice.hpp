#pragma once

#include "rayster/import/import.hpp"

namespace rayster {

/// The environment that the value of --env names.
Environment choose_environment(const std::string& choice, ImportContext& context);

}  // namespace rayster
