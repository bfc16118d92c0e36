#pragma once

#include <optional>
#include <string>

#include <rayster/camera.hpp>

#include "rayster/scene/box.hpp"

namespace rayster {

/// A camera as a file describes it, before an image size and a depth mode are chosen.
struct SceneCamera {
  std::string name;
  Pose pose;
  Lens lens;
  std::optional<glm::ivec2> image_size;  ///< the size that it was made for, if any
  double aperture = 0;                   ///< the lens's diameter in world units; 0 is a pinhole
  double focus_distance = 0;             ///< the depth that is sharp
};

/// For an image of `size` pixels, with OpenGL's viewport: the origin is at the bottom left.
Camera make_camera(const SceneCamera& camera, glm::ivec2 size, DepthMode depth_mode);

/// A three-quarter view that holds all of `bounds` in an image of this aspect ratio.
SceneCamera framing_camera(const Box& bounds, double aspect);

/// The near plane for a perspective camera that states none.
double default_near(const Box& bounds);

/// The far plane for an orthographic camera that states none: just beyond `bounds`.
double default_far(const Box& bounds, const Pose& pose, double z_near);

}  // namespace rayster
