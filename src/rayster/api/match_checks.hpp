// What `diagnose` requires of its arguments. It needs no OpenGL.
#pragma once

#include <rayster/match.hpp>

#include "rayster/api/renderer_impl.hpp"

namespace rayster {

/// The view in which the rays are traced. Throws InputError if anything is wrong with the
/// arguments, or they do not go together.
SettledView settle_diagnosis(const Scene& scene, const SceneCamera& camera, const DepthMap& depth,
                             const MatchSettings& settings);

}  // namespace rayster
