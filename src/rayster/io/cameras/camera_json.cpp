#include "rayster/io/cameras/camera_json.hpp"

#include <algorithm>

#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>

#include "rayster/base/limits.hpp"
#include "rayster/io/cameras/camera_checks.hpp"
#include "rayster/io/cameras/matrix_json.hpp"

namespace rayster {

namespace {

Pose read_quaternion_pose(const Json& json, Axes axes) {
  const std::optional<Json> w_last = json.find("quaternion_xyzw");
  if (w_last.has_value() == json.find("quaternion_wxyz").has_value()) {
    json.fail("with position, give either quaternion_xyzw or quaternion_wxyz");
  }
  const std::vector<double> q = (w_last ? *w_last : json.at("quaternion_wxyz")).numbers(4);
  const glm::dquat rotation =
      w_last ? glm::dquat(q[3], q[0], q[1], q[2]) : glm::dquat(q[0], q[1], q[2], q[3]);
  return pose_from_world_from_view(rigid_matrix(rotation, json.at("position").vec3()), axes);
}

Pose read_pose(const Json& json, Axes axes) {
  const std::optional<Json> forward = json.find("world_from_view");
  const std::optional<Json> backward = json.find("view_from_world");
  const bool looks_at = json.find("eye") || json.find("target") || json.find("up");
  const bool placed =
      json.find("position") || json.find("quaternion_xyzw") || json.find("quaternion_wxyz");
  if (int{forward.has_value()} + int{backward.has_value()} + int{looks_at} + int{placed} != 1) {
    json.fail(
        "give one pose: eye and target, or world_from_view, or view_from_world, or position and "
        "a quaternion");
  }
  if (forward) return pose_from_world_from_view(read_matrix(*forward), axes);
  if (backward) return pose_from_view_from_world(read_matrix(*backward), axes);
  if (placed) return read_quaternion_pose(json, axes);
  const std::optional<Json> up = json.find("up");
  return look_at(json.at("eye").vec3(), json.at("target").vec3(),
                 up ? up->vec3() : glm::dvec3(0, 1, 0), axes);
}

void read_focus(const Json& json, SceneCamera& camera) {
  if (const auto aperture = json.find("aperture")) {
    camera.aperture = aperture->number(0, limits::coordinate);
  }
  if (const auto focus = json.find("focus_distance")) {
    camera.focus_distance = focus->number(0, limits::coordinate);
  } else if (const auto target = json.find("target")) {
    camera.focus_distance = glm::distance(target->vec3(), camera.pose.eye);
  }
}

}  // namespace

SceneCamera read_camera(const Json& json, PoseNeeded pose) {
  json.allow_keys({"name", "frame", "eye", "target", "up", "world_from_view", "view_from_world",
                   "position", "quaternion_xyzw", "quaternion_wxyz", "axes", "projection", "image",
                   "aperture", "focus_distance"});
  SceneCamera camera{.lens = Perspective{glm::radians(45.0), unsaid_near},
                     .plane_from_scene = true};
  if (const auto name = json.find("name")) camera.name = name->text();
  if (const auto frame = json.find("frame")) camera.frame = frame->integer(0, limits::cameras - 1);
  Axes axes = Axes::opengl;
  if (const auto name = json.find("axes")) {
    axes = static_cast<Axes>(name->choice({"opengl", "opencv", "direct3d"}));
  }
  if (const auto image = json.find("image")) {
    image->allow_keys({"width", "height"});
    camera.image_size = read_image_size(*image);
  }
  try {
    if (pose == PoseNeeded::yes || has_pose(json)) camera.pose = read_pose(json, axes);
    if (const auto projection = json.find("projection")) read_projection(*projection, axes, camera);
    read_focus(json, camera);
    settle_camera(camera);
  } catch (const CameraError& error) {
    json.fail(error.what());
  }
  return camera;
}

bool has_pose(const Json& camera) {
  return std::ranges::any_of(pose_keys,
                             [&](const char* key) { return camera.find(key).has_value(); });
}

std::vector<SceneCamera> read_cameras(const Json& json, const Box& bounds) {
  std::vector<SceneCamera> cameras;
  for (const Json& item : json.is_list() ? json.items() : std::vector{json}) {
    cameras.push_back(with_scene_planes(read_camera(item), bounds));
    try {
      check_camera(cameras.back());
    } catch (const CameraError& error) {
      item.fail(error.what());
    }
  }
  if (cameras.empty()) json.fail("the list holds no camera");
  return cameras;
}

SceneCamera camera_from_json(const std::string& text) {
  return read_camera(Json::parse(text, "camera"));
}

}  // namespace rayster
