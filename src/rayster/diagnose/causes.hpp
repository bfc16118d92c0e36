// Turns fitted numbers into the mistakes that people make, and words them.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "rayster/diagnose/judge.hpp"

namespace rayster {

/// An encoding, and what is wrong with a file that is in it.
struct Suspicion {
  Encoding encoding;
  std::vector<Cause> causes;
};

/// The encodings near a fitted one that a mistake would give, the roundest first.
std::vector<Suspicion> suspicions_near(const Encoding& fitted, const DepthFile& file,
                                       const Optics& optics);

/// `warp` with round numbers wherever that moves the picture by less than `slack` pixels.
Warp rounded(const Warp& warp, const Optics& optics, double slack);

std::vector<Cause> causes_of(glm::bvec2 flip, const Warp& warp, const Optics& optics);

/// For a mismatch that no mistake accounts for.
Cause unknown_cause(const Judgement& judgement, const DepthFile& file);

}  // namespace rayster
