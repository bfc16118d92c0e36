#include "viewer/input/navigator.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <glm/ext/matrix_transform.hpp>

namespace rayster::viewer {

namespace {

constexpr double half_turn = std::numbers::pi;

// +Y, unless the camera plainly lives in a world with another vertical, as scans often do.
glm::dvec3 vertical_for(const Pose& pose) {
  const glm::dmat3& axes = pose.world_from_view;
  const glm::dvec3 up = axes[1];
  if (std::abs(axes[0].y) < 0.1 && up.y > -1e-6 && axes[2].y > -0.7) return {0, 1, 0};
  const double most = largest(glm::abs(up));
  const int axis = std::abs(up.y) == most ? 1 : std::abs(up.z) == most ? 2 : 0;
  glm::dvec3 vertical(0);
  vertical[axis] = std::copysign(1.0, up[axis]);
  return vertical;
}

}  // namespace

Navigator::Navigator(const SceneCamera& camera, const Box& bounds)
    : camera_(camera),
      shape_(camera.image_size.value_or(glm::ivec2(1))),
      room_(shape_),
      size_(shape_),
      up_(vertical_for(camera.pose)),
      perspective_{glm::radians(30.0), default_near(bounds)},
      chosen_near_(planes_of(camera.lens).z_near) {
  set_bounds(bounds);
  pivot_ = bounds_.center();
  double depth = camera.focus_distance > 0 ? camera.focus_distance : pivot_depth();
  if (camera.focus_distance <= 0 && depth < radius_ / 10) depth = radius_ / 2;
  pivot_ = point_at_depth(pinhole(), glm::dvec2(size_) / 2.0, depth);
}

double Navigator::field_of_view() const {
  return is_perspective(camera_.lens) ? 2 * std::atan(picture_height_at(radius_) / radius_ / 2)
                                      : perspective_.fov;
}

void Navigator::fit(glm::ivec2 room) {
  room_ = glm::max(room, 1);
  size_ = follows_aspect(camera_.lens) ? room_ : fitted(shape_, room_);
  camera_.image_size = size_;
}

void Navigator::set_bounds(const Box& bounds) {
  bounds_ = bounds.empty() ? Box{glm::dvec3(-0.5), glm::dvec3(0.5)} : bounds;
  radius_ = glm::length(bounds_.extent()) / 2;
  if (radius_ == 0) radius_ = 1;
  if (far_follows_scene_) note_change();
}

void Navigator::orbit(glm::dvec2 motion) {
  turn(motion * (half_turn / std::max(size_.y, 300)), pivot_);
}

void Navigator::look_around(glm::dvec2 motion) {
  turn(motion * (2 * field_of_view() / size_.y), camera_.pose.eye);
}

void Navigator::pan(glm::dvec2 motion) {
  const Camera camera = pinhole();
  const double depth = pivot_depth();
  move_by(point_at_depth(camera, {0, 0}, depth) -
          point_at_depth(camera, {motion.x, -motion.y}, depth));
}

void Navigator::zoom(double factor) {
  const double depth = pivot_depth();
  // Beyond these limits floats cannot tell the pixels apart, or the scene is far less than one.
  const double height = picture_height_at(depth);
  const double scale = std::clamp(1 / factor, std::min(1.0, 1e-5 * radius_ / height),
                                  std::max(1.0, 1e4 * radius_ / height));
  Pose& pose = camera_.pose;
  if (is_perspective(camera_.lens)) {
    pose.eye = pivot_ + (pose.eye - pivot_) * scale;
    Planes planes = planes_of(camera_.lens);
    planes.z_near = std::min(chosen_near_, std::max(depth / 20, planes.z_near) * scale);
    camera_.lens = with_planes(camera_.lens, planes);
  } else {
    center_lens();
    std::get<OrthographicHeight>(camera_.lens).height *= scale;
    const glm::dvec3 sideways = pivot_ - pose.eye + depth * pose.world_from_view[2];
    pose.eye += sideways * (1 - scale);
  }
  note_change();
}

void Navigator::fly(glm::dvec3 direction, double seconds) {
  if (!is_perspective(camera_.lens) && direction.z != 0) {  // going forward would show nothing
    zoom(std::exp(-direction.z * seconds));
    direction.z = 0;
  }
  const double speed = std::max(0.6 * pivot_depth(), radius_ / 100);
  move_by(camera_.pose.world_from_view * direction * speed * seconds);
}

void Navigator::frame() {
  const bool perspective = is_perspective(camera_.lens);
  if (!perspective || std::holds_alternative<ClipMatrix>(camera_.lens)) center_lens();
  constexpr double margin = 1.05;
  const glm::dmat3 axes = camera_.pose.world_from_view;
  // The box's centre goes on the picture's central ray. A step back along that ray widens the
  // picture by `spread` on each side.
  const Camera at_origin{{}, pinhole().projection, {.size = {2, 2}}};
  const glm::dvec3 ray = point_at_depth(at_origin, {1, 1}, 1);
  const glm::dvec2 spread = glm::abs(point_at_depth(at_origin, {2, 2}, 1) - ray) / margin;

  double depth = 1.2 * radius_, scale = 1e-3 * radius_ / spread.y;
  for (int i = 0; i < 8; ++i) {
    const glm::dvec3 side((i & 1) - 0.5, ((i >> 1) & 1) - 0.5, (i >> 2) - 0.5);
    const glm::dvec3 corner = (side * bounds_.extent()) * axes;
    const glm::dvec2 needed = glm::abs(glm::dvec2(corner + ray * corner.z)) / spread;
    scale = std::max({scale, needed.x, needed.y});
    depth = std::max(depth, std::max(needed.x, needed.y) + corner.z);
  }
  if (!perspective) {
    std::get<OrthographicHeight>(camera_.lens).height *= scale;
    depth = 2 * radius_;
    far_follows_scene_ = true;
  }
  pivot_ = bounds_.center();
  camera_.pose.eye = pivot_ - axes * ray * depth;
  const Planes planes = planes_of(camera_.lens);
  chosen_near_ = std::min(chosen_near_, (depth - radius_) / 2);
  camera_.lens =
      with_planes(camera_.lens, {chosen_near_, std::max(planes.z_far, depth + 1.1 * radius_)});
  note_change();
}

void Navigator::set_pivot(const glm::dvec3& point) {
  pivot_ = point;
  note_change();
}

void Navigator::switch_projection() {
  center_lens();
  const double depth = pivot_depth();
  const double height = picture_height_at(depth);
  if (const auto* lens = std::get_if<Perspective>(&camera_.lens)) {
    perspective_ = *lens;
    camera_.lens = OrthographicHeight{height, lens->z_near, lens->z_near + radius_};
    far_follows_scene_ = true;
  } else {
    const double new_depth = height / 2 / std::tan(perspective_.fov / 2);
    camera_.pose.eye += camera_.pose.world_from_view[2] * (new_depth - depth);
    if (chosen_near_ <= 0 || chosen_near_ >= perspective_.z_far) chosen_near_ = perspective_.z_near;
    perspective_.z_near = std::min(perspective_.z_near, new_depth / 2);
    perspective_.z_far = std::max(perspective_.z_far, perspective_.z_far + new_depth - depth);
    camera_.lens = perspective_;
    far_follows_scene_ = false;
  }
  note_change();
}

void Navigator::set_field_of_view(double radians) {
  if (!is_perspective(camera_.lens)) return;
  center_lens();
  std::get<Perspective>(camera_.lens).fov =
      std::clamp(radians, glm::radians(0.1), glm::radians(170.0));
  note_change();
}

void Navigator::set_planes(Planes planes) {
  const bool perspective = is_perspective(camera_.lens);
  const double most = 1e6 * radius_, least = 1e-9 * radius_;
  if (planes.z_far != planes_of(camera_.lens).z_far) far_follows_scene_ = false;
  planes.z_near = std::clamp(planes.z_near, perspective ? least : -most, most);
  if (!perspective || std::isfinite(planes.z_far)) planes.z_far = std::min(planes.z_far, most);
  planes.z_far = std::max(planes.z_far, planes.z_near + std::abs(planes.z_near) / 1000 + least);
  chosen_near_ = planes.z_near;
  camera_.lens = with_planes(camera_.lens, planes);
  note_change();
}

Camera Navigator::pinhole() const {
  return make_camera(camera_, size_, DepthMode::reversed);
}

double Navigator::pivot_depth() const {
  return glm::dot(camera_.pose.eye - pivot_, camera_.pose.world_from_view[2]);
}

double Navigator::picture_height_at(double depth) const {
  Camera camera = pinhole();
  camera.pose = {};  // a distant eye would cost digits
  return std::abs(point_at_depth(camera, {0, size_.y}, depth).y -
                  point_at_depth(camera, {0, 0}, depth).y);
}

// Makes the lens a vertical Perspective or an OrthographicHeight that shows the same at the pivot.
void Navigator::center_lens() {
  const Planes planes = planes_of(camera_.lens);
  const double depth = pivot_depth();
  if (!follows_aspect(camera_.lens)) {
    camera_.pose.eye = point_at_depth(pinhole(), glm::dvec2(size_) / 2.0, depth) +
                       depth * camera_.pose.world_from_view[2];
  }
  // The picture grows into the bars that the old lens left, and what it showed keeps its size.
  const double height = picture_height_at(depth) * room_.y / size_.y;
  if (is_perspective(camera_.lens)) {
    camera_.lens = Perspective{2 * std::atan(height / 2 / depth), planes.z_near, planes.z_far};
  } else {
    camera_.lens = OrthographicHeight{height, planes.z_near, planes.z_far};
  }
  fit(room_);
}

// Right and down by `angles`. It stops at the poles, so the world never hangs upside down.
void Navigator::turn(glm::dvec2 angles, glm::dvec3 center) {
  glm::dmat3& axes = camera_.pose.world_from_view;
  const double elevation = std::atan2(glm::dot(axes[2], up_), glm::dot(axes[1], up_));
  const double rise = std::clamp(angles.y, std::min(0.0, -half_turn / 2 - elevation),
                                 std::max(0.0, half_turn / 2 - elevation));
  const double handedness = glm::determinant(axes) < 0 ? -1 : 1;
  const glm::dmat3 rotation(glm::rotate(glm::rotate(glm::dmat4(1), -handedness * angles.x, up_),
                                        -handedness * rise, axes[0]));
  axes = rotation * axes;
  // Rounding must not pile up: a saved pose is read back exactly only if it is orthonormal.
  axes = 1.5 * axes - 0.5 * axes * glm::transpose(axes) * axes;
  camera_.pose.eye = center + rotation * (camera_.pose.eye - center);
  pivot_ = center + rotation * (pivot_ - center);
  note_change();
}

void Navigator::move_by(const glm::dvec3& offset) {
  camera_.pose.eye += offset;
  pivot_ += offset;
  note_change();
}

void Navigator::note_change() {
  moved_ = true;
  camera_.name.clear();
  if (pivot_depth() > 0) camera_.focus_distance = pivot_depth();
  if (!far_follows_scene_) return;
  const double z_near = planes_of(camera_.lens).z_near;
  camera_.lens = with_planes(camera_.lens, {z_near, default_far(bounds_, camera_.pose, z_near)});
}

}  // namespace rayster::viewer
