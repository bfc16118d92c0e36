// Picks the few of many cameras that are worth fitting encodings to.
#pragma once

#include <array>

#include "rayster/diagnose/search/samples.hpp"

namespace rayster::diagnosis {

inline constexpr std::array<glm::bvec2, 4> all_flips{
    {{false, false}, {false, true}, {true, false}, {true, true}}};

/// Of `poses` with each flip, and with and without the lens's distortion: the best four by the
/// order of their depths, and the best two by the depths themselves.
std::vector<Hypothesis> shortlist(const Problem& problem, const PixelSamples& samples,
                                  const std::vector<Hypothesis>& poses);

}  // namespace rayster::diagnosis
