#include "rayster/scene/scene_camera.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>

namespace rayster {

namespace {

// A scene with nothing in it, or with a single point, still needs a camera.
Box with_some_size(const Box& bounds) {
  if (!bounds.empty() && glm::length(bounds.extent()) > 0) return bounds;
  const glm::dvec3 center = bounds.empty() ? glm::dvec3(0) : bounds.center();
  return {center - 0.5, center + 0.5};
}

// About +Y, by `step` of the `steps` that make a whole turn.
glm::dmat3 turn_about_y(int step, int steps) {
  const double angle = 2 * std::numbers::pi * step / steps;
  return {{std::cos(angle), 0, -std::sin(angle)}, {0, 1, 0}, {std::sin(angle), 0, std::cos(angle)}};
}

// A three-quarter view that holds the box from each of `steps` sides.
SceneCamera framing_from_sides(const Box& box, double aspect, int steps) {
  constexpr double fov = glm::radians(30.0);
  constexpr double margin = 1.05;
  const glm::dvec2 slope = std::tan(fov / 2) / margin * glm::dvec2(aspect, 1);

  // Stand back until the last corner is inside the frustum.
  Pose pose = look_at({0.5, 0.35, 1}, {0, 0, 0}, {0, 1, 0});
  const double diagonal = glm::length(box.extent());
  double distance = 0.6 * diagonal;
  for (int step = 0; step < steps; ++step) {
    const glm::dmat3 world_from_view = turn_about_y(step, steps) * pose.world_from_view;
    for (int i = 0; i < 8; ++i) {
      const glm::dvec3 side((i & 1) - 0.5, ((i >> 1) & 1) - 0.5, (i >> 2) - 0.5);
      const glm::dvec3 corner = (side * box.extent()) * world_from_view;
      const glm::dvec2 needed = glm::abs(glm::dvec2(corner)) / slope + corner.z;
      distance = std::max({distance, needed.x, needed.y});
    }
  }
  pose.eye = box.center() + distance * pose.world_from_view[2];
  return {.pose = pose, .lens = Perspective{fov, diagonal / 50}, .focus_distance = distance};
}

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

SceneCamera framing_camera(const Box& bounds, double aspect) {
  return framing_from_sides(with_some_size(bounds), aspect, 1);
}

SceneCamera orbit_framing_camera(const Box& bounds, double aspect) {
  return framing_from_sides(with_some_size(bounds), aspect, 360);
}

std::vector<SceneCamera> orbit(const SceneCamera& first, const Box& bounds, int count) {
  const glm::dvec3 pivot =
      first.focus_distance > 0
          ? first.pose.eye - first.focus_distance * first.pose.world_from_view[2]
          : with_some_size(bounds).center();
  const glm::dvec3 arm = first.pose.eye - pivot;
  std::vector<SceneCamera> cameras(count, first);
  for (int step = 0; step < count; ++step) {
    const glm::dmat3 turn = turn_about_y(step, count);
    cameras[step].name.clear();
    cameras[step].frame.reset();
    cameras[step].pose = {first.pose.eye + (turn * arm - arm), turn * first.pose.world_from_view};
  }
  return cameras;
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
