#include "rayster/scene/framing.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>

#include "rayster/base/error.hpp"
#include "rayster/scene/extremes.hpp"

namespace rayster {

namespace {

constexpr double framing_fov = glm::radians(30.0);

// Of the frustum's sides, with a margin.
glm::dvec2 framing_slopes(double aspect) {
  return std::tan(framing_fov / 2) / 1.05 * glm::dvec2(aspect, 1);
}

glm::dmat3 turn_about_y(double angle) {
  return {{std::cos(angle), 0, -std::sin(angle)}, {0, 1, 0}, {std::sin(angle), 0, std::cos(angle)}};
}

// By `step` of the `steps` that make a whole turn.
glm::dmat3 turn_about(Axis up, int step, int steps) {
  const glm::dmat3 upright = world_from_y_up(up);
  return upright * turn_about_y(2 * std::numbers::pi * step / steps) * glm::transpose(upright);
}

glm::dmat3 framing_rotation(const Framing& framing) {
  const glm::dvec3 usual(0.5, 0.35, 1);
  glm::dmat3 rotation = look_at(usual, {0, 0, 0}, {0, 1, 0}).world_from_view;
  if (framing.azimuth || framing.elevation) {
    const double azimuth = framing.azimuth ? glm::radians(*framing.azimuth) : std::atan(usual.x);
    const double elevation =
        framing.elevation ? glm::radians(*framing.elevation) : std::asin(glm::normalize(usual).y);
    const double sine = std::sin(elevation), cosine = std::cos(elevation);
    rotation = turn_about_y(azimuth) * glm::dmat3{{1, 0, 0}, {0, cosine, -sine}, {0, sine, cosine}};
  }
  return world_from_y_up(framing.up) * rotation;
}

// How far from the box's centre a camera that looks at it must stand to hold its corners.
double distance_for_box(const Box& box, const glm::dmat3& world_from_view, glm::dvec2 slopes) {
  double distance = 0.6 * glm::length(box.extent());
  for (int i = 0; i < 8; ++i) {
    const glm::dvec3 side((i & 1) - 0.5, ((i >> 1) & 1) - 0.5, (i >> 2) - 0.5);
    const glm::dvec3 corner = (side * box.extent()) * world_from_view;
    const glm::dvec2 needed = glm::abs(glm::dvec2(corner)) / slopes + corner.z;
    distance = std::max({distance, needed.x, needed.y});
  }
  return distance;
}

double framing_near(const Box& box) {
  return glm::length(box.extent()) / 50;
}

// The nearest eye that holds every vertex, in view space about the box's centre. Each side of the
// frustum is pushed in until it touches, and the eye is where opposite ones meet. If `centered`, it
// stays on the axis.
glm::dvec3 fitting_eye(Extremes& extremes, const Box& box, const glm::dmat3& world_from_view,
                       glm::dvec2 slopes, bool centered) {
  const auto reach = [&](const glm::dvec3& direction) {
    return extremes.along(direction, box.center());
  };
  glm::dvec3 eye(0, 0, std::max(reach(world_from_view[2]), 0.0) + 2 * framing_near(box));
  for (int axis = 0; axis < 2; ++axis) {
    const glm::dvec3 back = slopes[axis] * world_from_view[2];
    const double high = reach(back + world_from_view[axis]);
    const double low = reach(back - world_from_view[axis]);
    if (!centered) eye[axis] = (high - low) / 2;
    eye.z = std::max(eye.z, (centered ? std::max(high, low) : (high + low) / 2) / slopes[axis]);
  }
  return eye;
}

}  // namespace

Box with_some_size(const Box& bounds) {
  if (!bounds.empty() && glm::length(bounds.extent()) > 0) return bounds;
  const glm::dvec3 center = bounds.empty() ? glm::dvec3(0) : bounds.center();
  return {center - 0.5, center + 0.5};
}

glm::dmat3 world_from_y_up(Axis up) {
  if (up == Axis::x) return {{0, -1, 0}, {1, 0, 0}, {0, 0, 1}};
  if (up == Axis::z) return {{1, 0, 0}, {0, 0, 1}, {0, -1, 0}};
  return glm::dmat3(1);
}

SceneCamera framing_camera(const SceneData& scene, const Box& bounds, double aspect,
                           const Framing& framing, bool orbits) {
  if (!std::isfinite(framing.azimuth.value_or(0))) throw input_error("`azimuth`: it is not finite");
  if (!(std::abs(framing.elevation.value_or(0)) <= 90)) {
    throw input_error("`elevation`: expected degrees from -90 to 90, not {:g}", *framing.elevation);
  }
  const Box box = with_some_size(bounds);
  const glm::dmat3 rotation = framing_rotation(framing);
  const glm::dvec2 slopes = framing_slopes(aspect);
  std::optional<Extremes> extremes;
  if (framing.fit && !bounds.empty()) extremes.emplace(scene);

  // The margin covers what lies between the steps.
  const int steps = !orbits ? 1 : extremes ? 24 : 360;
  glm::dvec3 eye(0);
  for (int step = 0; step < steps; ++step) {
    const glm::dmat3 turned = turn_about(framing.up, step, steps) * rotation;
    const glm::dvec3 needed = extremes ? fitting_eye(*extremes, box, turned, slopes, orbits)
                                       : glm::dvec3(0, 0, distance_for_box(box, turned, slopes));
    if (needed.z > eye.z) eye = needed;
  }
  return {.pose = {box.center() + rotation * eye, rotation},
          .lens = Perspective{framing_fov, framing_near(box)},
          .focus_distance = eye.z};
}

std::vector<SceneCamera> orbit(const SceneCamera& first, const Box& bounds, int count, Axis up) {
  const glm::dvec3 pivot =
      first.focus_distance > 0
          ? first.pose.eye - first.focus_distance * first.pose.world_from_view[2]
          : with_some_size(bounds).center();
  const glm::dvec3 arm = first.pose.eye - pivot;
  std::vector<SceneCamera> cameras(count, first);
  for (int step = 0; step < count; ++step) {
    const glm::dmat3 turn = turn_about(up, step, count);
    cameras[step].name.clear();
    cameras[step].frame.reset();
    cameras[step].pose = {first.pose.eye + (turn * arm - arm), turn * first.pose.world_from_view};
  }
  return cameras;
}

}  // namespace rayster
