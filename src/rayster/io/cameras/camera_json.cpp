#include "rayster/io/cameras/camera_json.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <glm/geometric.hpp>
#include <glm/matrix.hpp>
#include <glm/trigonometric.hpp>

#include "rayster/base/limits.hpp"
#include "rayster/io/cameras/camera_checks.hpp"

namespace rayster {

namespace {

glm::dmat4 read_matrix(const Json& json) {
  if (json.is_list()) json.fail(R"(write a matrix as {"rows": [...]} or {"columns": [...]})");
  json.allow_keys({"rows", "columns"});
  if (json.keys().size() != 1) json.fail(R"(give either "rows" or "columns")");
  const std::string order = json.keys()[0];
  const std::vector<Json> lines = json.at(order).items();
  if (lines.size() != 4) json.at(order).fail("expected 4 lists of 4 numbers");
  glm::dmat4 matrix;
  for (int i = 0; i < 4; ++i) {
    const std::vector<double> line = lines[i].numbers(4);
    matrix[i] = {line[0], line[1], line[2], line[3]};
  }
  return order == "rows" ? glm::transpose(matrix) : matrix;
}

Pose read_pose(const Json& json, Axes axes) {
  const std::optional<Json> forward = json.find("world_from_view");
  const std::optional<Json> backward = json.find("view_from_world");
  const bool looks_at = json.find("eye") || json.find("target") || json.find("up");
  if (int{forward.has_value()} + int{backward.has_value()} + int{looks_at} != 1) {
    json.fail("give one pose: eye and target, or world_from_view, or view_from_world");
  }
  if (forward) return pose_from_world_from_view(read_matrix(*forward), axes);
  if (backward) return pose_from_view_from_world(read_matrix(*backward), axes);
  const std::optional<Json> up = json.find("up");
  return look_at(json.at("eye").vec3(), json.at("target").vec3(),
                 up ? up->vec3() : glm::dvec3(0, 1, 0), axes);
}

Lens read_perspective(const Json& json, const Box& bounds) {
  json.allow_keys({"type", "fov_y", "fov_x", "near", "far"});
  const bool horizontal = json.find("fov_x").has_value();
  if (horizontal == json.find("fov_y").has_value()) json.fail("give either fov_y or fov_x");
  return Perspective{glm::radians(json.at(horizontal ? "fov_x" : "fov_y").number()),
                     json.number_or("near", default_near(bounds)),
                     json.number_or("far", infinite_far), horizontal};
}

template <typename Kind>
Lens read_sides(const Json& json, double z_near, double z_far) {
  return Kind{json.at("left").number(),
              json.at("right").number(),
              json.at("bottom").number(),
              json.at("top").number(),
              z_near,
              z_far};
}

Lens read_frustum(const Json& json) {
  json.allow_keys({"type", "left", "right", "bottom", "top", "near", "far"});
  return read_sides<Frustum>(json, json.at("near").number(), json.number_or("far", infinite_far));
}

Lens read_orthographic(const Json& json, const Box& bounds, const Pose& pose) {
  json.allow_keys({"type", "left", "right", "bottom", "top", "height", "near", "far"});
  const double z_near = json.number_or("near", 0);
  const double z_far = json.number_or("far", default_far(bounds, pose, z_near));
  const std::optional<Json> height = json.find("height");
  const bool has_sides =
      json.find("left") || json.find("right") || json.find("bottom") || json.find("top");
  if (height.has_value() == has_sides) json.fail("give either height or the four sides");
  if (height) return OrthographicHeight{height->number(), z_near, z_far};
  return read_sides<Orthographic>(json, z_near, z_far);
}

Lens read_intrinsics(const Json& json, const Box& bounds) {
  json.allow_keys({"type", "fx", "fy", "cx", "cy", "skew", "width", "height", "pixel_center",
                   "distortion", "distortion_model", "near", "far"});
  const glm::ivec2 size = read_image_size(json);
  const double pixel_center = json.number_or("pixel_center", 0);
  if (pixel_center != 0 && pixel_center != 0.5) json.at("pixel_center").fail("expected 0 or 0.5");
  return Intrinsics{.fx = json.at("fx").number(),
                    .fy = json.at("fy").number(),
                    .cx = json.at("cx").number(),
                    .cy = json.at("cy").number(),
                    .width = size.x,
                    .height = size.y,
                    .z_near = json.number_or("near", default_near(bounds)),
                    .z_far = json.number_or("far", infinite_far),
                    .skew = json.number_or("skew", 0),
                    .pixel_center = pixel_center};
}

// OpenCV's list of coefficients, or the same by name.
Distortion read_distortion(const Json& projection) {
  Distortion distortion;
  if (const auto model = projection.find("distortion_model")) {
    distortion.model = static_cast<DistortionModel>(model->choice({"opencv", "fisheye"}));
  }
  const std::optional<Json> json = projection.find("distortion");
  if (!json) return distortion;
  const bool fisheye = distortion.model == DistortionModel::fisheye;
  const Json::Names opencv_names{"k1", "k2", "p1", "p2", "k3", "k4", "k5", "k6"};
  const Json::Names fisheye_names{"k1", "k2", "k3", "k4"};
  const Json::Names& names = fisheye ? fisheye_names : opencv_names;
  if (!json->is_list()) {
    json->allow_keys(names);
    std::ranges::transform(names, distortion.coefficients.begin(), [&](std::string_view name) {
      return json->number_or(std::string(name), 0);
    });
    return distortion;
  }
  const std::vector<Json> list = json->items();
  if (list.size() != 4 && (fisheye || (list.size() != 5 && list.size() < 8))) {
    json->fail(fmt::format("expected {} numbers: {}", fisheye ? "4" : "4, 5 or 8",
                           fmt::join(names, ", ")));
  }
  for (std::size_t i = 0; i < list.size(); ++i) {
    if (i < names.size()) {
      distortion.coefficients.at(i) = list[i].number();
    } else if (list[i].number() != 0) {
      list[i].fail("OpenCV's thin prism and tilted sensor terms are not supported");
    }
  }
  return distortion;
}

DepthMode read_clip_depth(const Json& json) {
  const std::vector<double> range = json.numbers(2);
  for (const DepthMode mode : {DepthMode::opengl, DepthMode::zero_to_one, DepthMode::reversed}) {
    if (ndc_depth_range(mode) == glm::dvec2(range[0], range[1])) return mode;
  }
  json.fail("expected [-1, 1], [0, 1] or [1, 0]");
}

Lens read_clip_matrix(const Json& json, Axes axes) {
  json.allow_keys({"type", "clip_from_view", "clip_depth", "clip_y"});
  ClipMatrix lens{.clip_from_view = read_matrix(json.at("clip_from_view")), .axes = axes};
  if (const auto depth = json.find("clip_depth")) lens.clip_depth = read_clip_depth(*depth);
  if (const auto y = json.find("clip_y")) {
    lens.clip_y = static_cast<ClipY>(y->choice({"up", "down"}));
  }
  return lens;
}

Lens read_lens(const Json& json, const Box& bounds, const Pose& pose, Axes axes) {
  switch (
      json.at("type").choice({"perspective", "frustum", "orthographic", "intrinsics", "matrix"})) {
    case 0:
      return read_perspective(json, bounds);
    case 1:
      return read_frustum(json);
    case 2:
      return read_orthographic(json, bounds, pose);
    case 3:
      return read_intrinsics(json, bounds);
    default:
      return read_clip_matrix(json, axes);
  }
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
  if (camera.aperture > 0 && camera.focus_distance == 0) {
    json.fail("an aperture needs a focus_distance above 0");
  }
}

SceneCamera read_camera(const Json& json, const Box& bounds) {
  json.allow_keys({"name", "eye", "target", "up", "world_from_view", "view_from_world", "axes",
                   "projection", "image", "aperture", "focus_distance"});
  SceneCamera camera;
  if (const auto name = json.find("name")) camera.name = name->text();
  Axes axes = Axes::opengl;
  if (const auto name = json.find("axes")) {
    axes = static_cast<Axes>(name->choice({"opengl", "opencv", "direct3d"}));
  }
  const std::optional<Json> projection = json.find("projection");
  try {
    camera.pose = read_pose(json, axes);
    camera.lens = projection ? read_lens(*projection, bounds, camera.pose, axes)
                             : Perspective{glm::radians(45.0), default_near(bounds)};
    if (projection) camera.distortion = read_distortion(*projection);
    settle_camera(camera);
  } catch (const CameraError& error) {
    json.fail(error.what());
  }
  if (const auto image = json.find("image")) {
    image->allow_keys({"width", "height"});
    camera.image_size = read_image_size(*image);
  }
  read_focus(json, camera);
  return camera;
}

}  // namespace

glm::ivec2 read_image_size(const Json& json) {
  const glm::ivec2 size(json.at("width").integer(1, limits::image_side),
                        json.at("height").integer(1, limits::image_side));
  if (static_cast<std::size_t>(size.x) * size.y > limits::image_pixels) {
    json.fail(fmt::format("an image holds at most {} pixels", limits::image_pixels));
  }
  return size;
}

std::vector<SceneCamera> read_cameras(const Json& json, const Box& bounds) {
  if (!json.is_list()) return {read_camera(json, bounds)};
  std::vector<SceneCamera> cameras;
  for (const Json& item : json.items()) cameras.push_back(read_camera(item, bounds));
  if (cameras.empty()) json.fail("the list holds no camera");
  return cameras;
}

}  // namespace rayster
