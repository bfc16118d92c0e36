#pragma once

#include "setup.hpp"

namespace rayster::app {

struct MatchOptions : SceneOptions {
  Path diff;
  bool json = false;
};

int run_match(const MatchOptions& options);

}  // namespace rayster::app
