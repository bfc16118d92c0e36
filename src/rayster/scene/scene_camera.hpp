#pragma once

#include <optional>
#include <string>
#include <vector>

#include <rayster/camera.hpp>

#include "rayster/scene/box.hpp"
#include "rayster/scene/distortion.hpp"

namespace rayster {

/// Throws InputError, with the reason, for a camera that cannot work.
void validate_camera(const SceneCamera& camera);

/// The same as a CameraError, for a reader to put its place before.
void check_camera(const SceneCamera& camera);

/// The camera's own image size, else that of its intrinsics, else 800 by 600.
glm::ivec2 image_size_of(const SceneCamera& camera);

/// For an image of `size` pixels, with OpenGL's viewport: the origin is at the bottom left. It is
/// the pinhole: distortion plays no part.
Camera make_camera(const SceneCamera& camera, glm::ivec2 size, DepthMode depth_mode);

/// Whether the corners of the image lie beyond all that the camera's distortion model reaches.
bool has_blind_corners(const SceneCamera& camera);

/// Whether the image reaches 90 degrees from the forward axis, where no plane can clip: `z_near`
/// and `z_far` are then distances from the eye.
bool sees_sideways(const SceneCamera& camera);

bool is_panorama(const SceneCamera& camera);

/// The intrinsics with which DistortionModel::equirectangular shows the whole sphere.
Intrinsics whole_sphere(glm::ivec2 size, double z_near, double z_far = infinite_far);

/// Whether the projection runs from near to far against the pose's forward axis, as a matrix does
/// that is given with the wrong axes or the wrong depth range.
bool looks_backwards(const SceneCamera& camera);

/// `camera` with the plane that suits a scene of these bounds, if it leaves that to the scene.
SceneCamera with_scene_planes(SceneCamera camera, const Box& bounds);

/// The near plane for a perspective camera that states none.
double default_near(const Box& bounds);

/// The far plane for an orthographic camera that states none: beyond `bounds`, in an orbit too.
double default_far(const Box& bounds, const Pose& pose, double z_near);

}  // namespace rayster
