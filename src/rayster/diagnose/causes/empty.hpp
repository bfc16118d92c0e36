// One of the two images shows nothing, so there is nothing to fit.
#pragma once

#include "rayster/diagnose/hypothesis.hpp"

namespace rayster::diagnosis {

/// `empty`, with the mistakes that would make it so, if the file is.
std::optional<Cause> empty_cause(const Problem& problem);

/// For a camera that sees nothing: a sentence on the confusions that would do that.
std::string why_camera_sees_nothing(const Problem& problem);

}  // namespace rayster::diagnosis
