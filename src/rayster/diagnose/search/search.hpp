// Proposes hypotheses, the cheap and common ones first, until one leaves nothing unexplained.
#pragma once

#include "rayster/diagnose/explanation.hpp"

namespace rayster::diagnosis {

/// The best explanation of a mismatch. That may be `as_given`, which has no causes.
Explanation find_explanation(const Problem& problem, const Explanation& as_given);

}  // namespace rayster::diagnosis
