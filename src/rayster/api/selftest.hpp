// Checks a driver against what is known without it. Only Mesa's software drivers have been tried,
// so this is how a user learns whether to trust another.
#pragma once

#include <rayster/renderer.hpp>

namespace rayster {

struct SelfCheck {
  std::string name;
  bool passed = false;
  std::string detail;  ///< what was measured, or the error
};

struct SelfTest {
  std::vector<SelfCheck> checks;
  double primary_rays_per_second = 0, incoherent_rays_per_second = 0;  ///< 0 if that failed
};

/// `report` is told of each check as it ends. A check that throws has failed, and the rest go on.
SelfTest run_selftest(Renderer& renderer, const std::function<void(const SelfCheck&)>& report);

}  // namespace rayster
