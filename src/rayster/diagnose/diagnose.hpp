// Says why another renderer's depth differs from the rays'.
//
// align.hpp and fit.hpp only propose. A cause is named once the scene has been traced through the
// mistaken camera, and the file, read in the mistaken way, has passed judge.hpp at every pixel.
#pragma once

#include <functional>

#include "rayster/diagnose/causes.hpp"

namespace rayster {

/// Traces the pixel centres of one scene.
using Tracer = std::function<Truth(const Optics&)>;

struct Diagnosis {
  Judgement judgement;        ///< of the file as it is
  std::vector<Cause> causes;  ///< empty on a match
};

/// `trace` is called only if the file does not match `truth`, which must have its size.
Diagnosis diagnose(const DepthFile& file, const Truth& truth, const Tracer& trace,
                   const Leeway& leeway);

}  // namespace rayster
