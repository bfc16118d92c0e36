// Turns fitted numbers into the mistakes that people make, and words them.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "rayster/diagnose/judge.hpp"

namespace rayster {

struct Cause {
  std::string id;      ///< "flipped-y", "scale", and so on
  std::string detail;  ///< what is wrong, then the fix
  std::vector<std::pair<std::string, double>> numbers;
};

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
