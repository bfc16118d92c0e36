#include "rayster/scene/scene_camera.hpp"

#include <algorithm>
#include <cmath>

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

}  // namespace

Camera make_camera(const SceneCamera& camera, glm::ivec2 size, DepthMode depth_mode) {
  const double aspect = static_cast<double>(size.x) / size.y;
  return {camera.pose, make_projection(camera.lens, aspect, depth_mode), {.size = size}};
}

SceneCamera framing_camera(const Box& bounds, double aspect) {
  const Box box = with_some_size(bounds);
  constexpr double fov = glm::radians(30.0);
  constexpr double margin = 1.05;
  const glm::dvec2 slope = std::tan(fov / 2) / margin * glm::dvec2(aspect, 1);

  // Stand back until the last corner is inside the frustum.
  Pose pose = look_at({0.5, 0.35, 1}, {0, 0, 0}, {0, 1, 0});
  const double diagonal = glm::length(box.extent());
  double distance = 0.6 * diagonal;
  for (int i = 0; i < 8; ++i) {
    const glm::dvec3 side((i & 1) - 0.5, ((i >> 1) & 1) - 0.5, (i >> 2) - 0.5);
    const glm::dvec3 corner = (side * box.extent()) * pose.world_from_view;
    const glm::dvec2 needed = glm::abs(glm::dvec2(corner)) / slope + corner.z;
    distance = std::max({distance, needed.x, needed.y});
  }
  pose.eye = box.center() + distance * pose.world_from_view[2];
  return {.pose = pose, .lens = Perspective{fov, diagonal / 50}, .focus_distance = distance};
}

double default_near(const Box& bounds) {
  return std::min(0.01, glm::length(with_some_size(bounds).extent()) / 1000);
}

double default_far(const Box& bounds, const Pose& pose, double z_near) {
  const Box box = with_some_size(bounds);
  const double farthest = -transformed(view_from_world(pose), box).low.z;
  return std::max(farthest, z_near) + glm::length(box.extent()) / 10;
}

}  // namespace rayster
