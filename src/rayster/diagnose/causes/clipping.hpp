// Other near and far planes than the camera's.
#pragma once

#include "rayster/diagnose/explanation.hpp"

namespace rayster::diagnosis {

/// The unexplained pixels at which the file shows something farther than the rays do, or nothing.
std::vector<glm::ivec2> pixels_seen_past(const DepthFile& file, const Explanation& explanation);

struct Clipping {
  Cause cause;
  CameraModel camera;
};

/// The planes that would explain the most pixels, if they are not the camera's. It is a proposal.
std::optional<Clipping> find_clipping(const Problem& problem, const Explanation& explanation,
                                      const std::vector<glm::ivec2>& seen_past);

}  // namespace rayster::diagnosis
