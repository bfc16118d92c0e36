#pragma once

#include <optional>
#include <string>
#include <vector>

#include <rayster/camera.hpp>

#include "rayster/scene/box.hpp"
#include "rayster/scene/distortion.hpp"

namespace rayster {

/// A camera as a file describes it, before an image size and a depth mode are chosen.
struct SceneCamera {
  std::string name;
  Pose pose;
  Lens lens;
  std::optional<glm::ivec2> image_size;  ///< the size that it was made for, if any
  double aperture = 0;                   ///< the lens's diameter in world units; 0 is a pinhole
  double focus_distance = 0;             ///< the depth that is sharp
  std::optional<Distortion> distortion;  ///< only with Intrinsics, and only rays can follow it
};

/// For an image of `size` pixels, with OpenGL's viewport: the origin is at the bottom left. It is
/// the pinhole: distortion plays no part.
Camera make_camera(const SceneCamera& camera, glm::ivec2 size, DepthMode depth_mode);

/// Whether the corners of the image lie beyond all that the camera's distortion model reaches.
bool has_blind_corners(const SceneCamera& camera);

/// Whether the projection runs from near to far against the pose's forward axis, as a matrix does
/// that is given with the wrong axes or the wrong depth range.
bool looks_backwards(const SceneCamera& camera);

/// A three-quarter view that holds all of `bounds` in an image of this aspect ratio.
SceneCamera framing_camera(const Box& bounds, double aspect);

/// The same, from far enough to hold all of `bounds` at every step of an `orbit`.
SceneCamera orbit_framing_camera(const Box& bounds, double aspect);

/// `count` cameras at even steps of one turn, anticlockwise seen from above, starting with `first`.
/// The axis is vertical, through the point in focus or else through the centre of `bounds`.
std::vector<SceneCamera> orbit(const SceneCamera& first, const Box& bounds, int count);

/// The near plane for a perspective camera that states none.
double default_near(const Box& bounds);

/// The far plane for an orthographic camera that states none: beyond `bounds`, in an orbit too.
double default_far(const Box& bounds, const Pose& pose, double z_near);

}  // namespace rayster
