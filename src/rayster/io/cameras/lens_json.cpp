#include "rayster/io/cameras/lens_json.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <glm/trigonometric.hpp>

#include "rayster/base/limits.hpp"
#include "rayster/io/cameras/camera_checks.hpp"
#include "rayster/io/cameras/matrix_json.hpp"

namespace rayster {

namespace {

// The near and the far plane of a camera with an eye.
glm::dvec2 read_planes(const Json& json) {
  const double z_far = json.number_or("far", infinite_far);
  return {json.number_or("near", z_far > 0 ? std::min(unsaid_near, z_far / 2) : unsaid_near),
          z_far};
}

Lens read_perspective(const Json& json) {
  json.allow_keys({"type", "fov_y", "fov_x", "near", "far"});
  const bool horizontal = json.find("fov_x").has_value();
  if (horizontal == json.find("fov_y").has_value()) json.fail("give either fov_y or fov_x");
  const glm::dvec2 planes = read_planes(json);
  return Perspective{glm::radians(json.at(horizontal ? "fov_x" : "fov_y").number()), planes.x,
                     planes.y, horizontal};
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

Lens read_orthographic(const Json& json) {
  json.allow_keys({"type", "left", "right", "bottom", "top", "height", "near", "far"});
  const double z_near = json.number_or("near", 0);
  const double z_far = json.number_or("far", unsaid_far(z_near));
  const std::optional<Json> height = json.find("height");
  const bool has_sides =
      json.find("left") || json.find("right") || json.find("bottom") || json.find("top");
  if (height.has_value() == has_sides) json.fail("give either height or the four sides");
  if (height) return OrthographicHeight{height->number(), z_near, z_far};
  return read_sides<Orthographic>(json, z_near, z_far);
}

Lens read_intrinsics(const Json& json) {
  json.allow_keys({"type", "K", "fx", "fy", "cx", "cy", "skew", "width", "height", "pixel_center",
                   "distortion", "distortion_model", "near", "far"});
  const glm::ivec2 size = read_image_size(json);
  Intrinsics lens;
  if (const std::optional<Json> matrix = json.find("K")) {
    for (const char* key : {"fx", "fy", "cx", "cy", "skew"}) {
      if (json.find(key)) json.fail(fmt::format("give either K or {}", key));
    }
    lens = read_camera_matrix(*matrix);
  } else {
    lens = {.fx = json.at("fx").number(),
            .fy = json.at("fy").number(),
            .cx = json.at("cx").number(),
            .cy = json.at("cy").number(),
            .skew = json.number_or("skew", 0)};
  }
  lens.width = size.x;
  lens.height = size.y;
  lens.z_near = read_planes(json).x;
  lens.z_far = read_planes(json).y;
  lens.pixel_center = json.number_or("pixel_center", 0);
  if (lens.pixel_center != 0 && lens.pixel_center != 0.5) {
    json.at("pixel_center").fail("expected 0 or 0.5");
  }
  return lens;
}

// A list of coefficients, or the same by name.
Distortion read_distortion(const Json& projection) {
  Distortion distortion;
  if (const auto model = projection.find("distortion_model")) {
    Json::Names models;
    for (const DistortionNames& names : distortion_names()) models.push_back(names.model);
    distortion.model = static_cast<DistortionModel>(model->choice(models));
  }
  const std::optional<Json> json = projection.find("distortion");
  if (!json) return distortion;
  if (!json->is_object()) return read_coefficients(*json, distortion.model);
  const Json::Names& names = names_of(distortion.model).coefficients;
  json->allow_keys(names);
  std::ranges::transform(names, distortion.coefficients.begin(), [&](std::string_view name) {
    return json->number_or(std::string(name), 0);
  });
  return distortion;
}

void read_panorama(const Json& json, SceneCamera& camera) {
  json.allow_keys({"type", "width", "height", "near", "far"});
  if (!camera.image_size && (json.find("width") || json.find("height"))) {
    camera.image_size = read_image_size(json);
  }
  const glm::dvec2 planes = read_planes(json);
  camera.lens = whole_sphere(image_size_of(camera), planes.x, planes.y);
  camera.distortion = {DistortionModel::equirectangular};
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
  ClipMatrix lens{.clip_from_view = read_matrix(json.at("clip_from_view"), MatrixKind::projection),
                  .axes = axes};
  if (const auto depth = json.find("clip_depth")) lens.clip_depth = read_clip_depth(*depth);
  if (const auto y = json.find("clip_y")) {
    lens.clip_y = static_cast<ClipY>(y->choice({"up", "down"}));
  }
  return lens;
}

}  // namespace

void read_projection(const Json& json, Axes axes, SceneCamera& camera) {
  enum Type { perspective, frustum, orthographic, intrinsics, matrix, equirectangular };
  const std::size_t type =
      json.find("K") && !json.find("type")
          ? std::size_t{intrinsics}
          : json.at("type").choice({"perspective", "frustum", "orthographic", "intrinsics",
                                    "matrix", "equirectangular"});
  camera.plane_from_scene = type != matrix && !json.find(type == orthographic ? "far" : "near");
  switch (type) {
    case perspective:
      camera.lens = read_perspective(json);
      return;
    case frustum:
      camera.lens = read_frustum(json);
      return;
    case orthographic:
      camera.lens = read_orthographic(json);
      return;
    case intrinsics:
      camera.lens = read_intrinsics(json);
      camera.distortion = read_distortion(json);
      camera.image_size = image_size_of(camera);
      return;
    case matrix:
      camera.lens = read_clip_matrix(json, axes);
      return;
    default:
      read_panorama(json, camera);
  }
}

Distortion read_coefficients(const Json& json, DistortionModel model) {
  const DistortionNames& names = names_of(model);
  const std::vector<double> list = flat_numbers(json);
  const bool opencv = model == DistortionModel::opencv;
  const std::size_t count = std::min(list.size(), names.coefficients.size());
  // After OpenCV's eighth, a list of any length has always been taken if the rest is zeros.
  const bool zeros_follow = count >= 8 && std::ranges::all_of(std::span(list).subspan(8),
                                                              [](double c) { return c == 0; });
  const bool fits = list.size() == names.coefficients.size() ||
                    (opencv && (count == 4 || count == 5 || count == 12 || zeros_follow));
  if (!fits) {
    json.fail(fmt::format("expected {} numbers, not {}: {}",
                          opencv ? "4, 5, 8, 12 or 14" : std::to_string(names.coefficients.size()),
                          list.size(), fmt::join(names.coefficients, ", ")));
  }
  Distortion distortion{model};
  std::copy_n(list.begin(), count, distortion.coefficients.begin());
  return distortion;
}

glm::ivec2 read_image_size(const Json& json) {
  const glm::ivec2 size(json.at("width").integer(1, limits::image_side),
                        json.at("height").integer(1, limits::image_side));
  if (static_cast<std::size_t>(size.x) * size.y > limits::image_pixels) {
    json.fail(fmt::format("an image holds at most {} pixels", limits::image_pixels));
  }
  return size;
}

glm::ivec2 read_size_pair(const Json& json) {
  if (json.has("width")) return read_image_size(json);
  const std::vector<double> sides = flat_numbers(json);
  if (sides.size() != 2) json.fail("expected a width and a height");
  for (const double side : sides) {
    if (side < 1 || side > limits::image_side || side != std::floor(side)) {
      json.fail(
          fmt::format("expected whole numbers from 1 to {}, not {:g}", limits::image_side, side));
    }
  }
  return {sides[0], sides[1]};
}

}  // namespace rayster
