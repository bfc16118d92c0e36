// Cameras that show a whole scene, and turntables.
#pragma once

#include <vector>

#include <rayster/settings.hpp>

#include "rayster/scene/scene_data.hpp"

namespace rayster {

/// Whether it asks for a camera of its own, even where the scene has one.
inline bool places_camera(const Framing& framing) {
  return framing.fit || framing.azimuth || framing.elevation;
}

/// A scene with nothing in it, or with a single point, still needs a camera.
Box with_some_size(const Box& bounds);

/// Turns +Y to `up`, as the shaders turn the environment.
glm::dmat3 world_from_y_up(Axis up);

/// A camera that holds the scene as `framing` says. `bounds` are the scene's. With `orbits` it
/// holds the scene at every step of an `orbit`. Throws InputError for an angle that is out of
/// range.
SceneCamera framing_camera(const SceneData& scene, const Box& bounds, double aspect,
                           const Framing& framing, bool orbits = false);

/// A turntable about any of the axes.
std::vector<SceneCamera> orbit(const SceneCamera& first, const Box& bounds, int count, Axis up);

}  // namespace rayster
