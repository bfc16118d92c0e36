#include "rayster/scene/scene_camera.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>

#include "rayster/scene/framing.hpp"

namespace rayster {

namespace {

// How far the image's farthest corner is from the principal point, in focal lengths.
double corner_radius(const SceneCamera& camera) {
  const ViewVolume volume = make_projection(camera.lens, 1).volume.value_or(ViewVolume{});
  return glm::length(glm::max(glm::abs(volume.low), glm::abs(volume.high)));
}

}  // namespace

Camera make_camera(const SceneCamera& camera, glm::ivec2 size, DepthMode depth_mode) {
  const double aspect = static_cast<double>(size.x) / size.y;
  return {camera.pose, make_projection(camera.lens, aspect, depth_mode), {.size = size}};
}

glm::ivec2 image_size_of(const SceneCamera& camera) {
  const auto* lens = std::get_if<Intrinsics>(&camera.lens);
  return camera.image_size.value_or(lens ? glm::ivec2(lens->width, lens->height)
                                         : glm::ivec2(800, 600));
}

bool has_blind_corners(const SceneCamera& camera) {
  if (!camera.distortion || is_panorama(camera)) return false;
  return corner_radius(camera) > LensModel(*camera.distortion).distorted_reach;
}

bool sees_sideways(const SceneCamera& camera) {
  if (!camera.distortion) return false;
  return is_panorama(camera) || corner_radius(camera) >= LensModel(*camera.distortion).horizon;
}

bool is_panorama(const SceneCamera& camera) {
  return camera.distortion && camera.distortion->model == DistortionModel::equirectangular;
}

Intrinsics whole_sphere(glm::ivec2 size, double z_near, double z_far) {
  return {.fx = size.x / (2 * std::numbers::pi),
          .fy = size.y / std::numbers::pi,
          .cx = (size.x - 1) / 2.0,
          .cy = (size.y - 1) / 2.0,
          .width = size.x,
          .height = size.y,
          .z_near = z_near,
          .z_far = z_far};
}

bool looks_backwards(const SceneCamera& camera) {
  return camera_ray({.projection = make_projection(camera.lens, 1)}, {0.5, 0.5}).direction.z > 0;
}

SceneCamera with_scene_planes(SceneCamera camera, const Box& bounds) {
  if (!std::exchange(camera.plane_from_scene, false)) return camera;
  std::visit(
      [&]<typename Kind>(Kind& lens) {
        if constexpr (std::is_same_v<Kind, Perspective> || std::is_same_v<Kind, Intrinsics>) {
          lens.z_near = default_near(bounds);
        } else if constexpr (std::is_same_v<Kind, Orthographic> ||
                             std::is_same_v<Kind, OrthographicHeight>) {
          lens.z_far = default_far(bounds, camera.pose, lens.z_near);
        }
      },
      camera.lens);
  return camera;
}

double default_near(const Box& bounds) {
  return std::min(0.01, glm::length(with_some_size(bounds).extent()) / 1000);
}

double default_far(const Box& bounds, const Pose& pose, double z_near) {
  const Box box = with_some_size(bounds);
  return std::max(glm::distance(pose.eye, box.center()), z_near) + 1.5 * glm::length(box.extent());
}

}  // namespace rayster
