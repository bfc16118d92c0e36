#include "rayster/io/cameras/formats/nerf_lens.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include <fmt/format.h>
#include <glm/trigonometric.hpp>

#include "rayster/io/cameras/camera_checks.hpp"
#include "rayster/io/cameras/lens_json.hpp"
#include "rayster/io/cameras/matrix_json.hpp"

namespace rayster {

namespace {

constexpr const char* no_focal_length = "neither the frame nor the file has fl_x or camera_angle_x";

// instant-ngp's.
void refuse_other_rays(const NerfFrame& frame) {
  constexpr const char* ftheta = "instant-ngp's f-theta lens";
  constexpr const char* mitsuba = "Mitsuba's axes and scale";
  constexpr std::array<std::pair<const char*, const char*>, 11> keys{{
      {"equirectangular", "instant-ngp's equal-area panorama, which is not its latlong one"},
      {"orthographic", "instant-ngp's orthographic lens"},
      {"rolling_shutter", "a rolling shutter"},
      {"from_mitsuba", mitsuba},
      {"normal_mts_args", mitsuba},
      {"ftheta", ftheta},
      {"ftheta_p0", ftheta},
      {"ftheta_p1", ftheta},
      {"ftheta_p2", ftheta},
      {"ftheta_p3", ftheta},
      {"ftheta_p4", ftheta},
  }};
  for (const auto& [key, what] : keys) {
    if (is_switched_on(frame, key)) {
      frame.find(key).value_or(frame.own).fail(fmt::format("not supported: {}", what));
    }
  }
}

double read_nerf_angle(const Json& json) {
  if (json.number() <= 0 || json.number() >= std::numbers::pi) {
    json.fail("expected an angle in radians, between 0 and pi");
  }
  return json.number();
}

std::optional<double> read_focal_length(const NerfFrame& frame, const std::string& axis, int side) {
  for (const Json& json : {frame.own, frame.file}) {
    if (const auto degrees = json.find(axis + "_fov")) {
      return side / 2.0 / std::tan(glm::radians(degrees->number(1e-6, 179.999)) / 2);
    }
    if (const auto length = json.find("fl_" + axis)) return length->number();
    if (const auto angle = json.find("camera_angle_" + axis)) {
      return side / 2.0 / std::tan(read_nerf_angle(*angle) / 2);
    }
  }
  return std::nullopt;
}

Intrinsics read_nerf_intrinsics(const NerfFrame& frame, glm::ivec2 size) {
  const std::optional<double> fx = read_focal_length(frame, "x", size.x);
  const std::optional<double> fy = read_focal_length(frame, "y", size.y);
  if (!fx && !fy) frame.own.fail(no_focal_length);
  return {.fx = fx.value_or(fy.value_or(0)),
          .fy = fy.value_or(fx.value_or(0)),
          .cx = frame.number_or("cx", size.x / 2.0),
          .cy = frame.number_or("cy", size.y / 2.0),
          .width = size.x,
          .height = size.y,
          .z_near = unsaid_near,
          .pixel_center = 0.5};
}

// Nerfstudio's camera types.
DistortionModel read_nerf_model(const NerfFrame& frame) {
  const std::optional<Json> model = frame.find("camera_model");
  if (!model) {
    return is_switched_on(frame, "is_fisheye") ? DistortionModel::fisheye : DistortionModel::opencv;
  }
  const std::string name = model->text();
  if (name == "OPENCV_FISHEYE") return DistortionModel::fisheye;
  if (name == "FISHEYE624") return DistortionModel::fisheye624;
  if (name == "EQUIRECTANGULAR") return DistortionModel::equirectangular;
  for (const char* plain : {"OPENCV", "PINHOLE", "SIMPLE_PINHOLE", "RADIAL", "SIMPLE_RADIAL"}) {
    if (name == plain) return DistortionModel::opencv;
  }
  model->fail(fmt::format(
      "the camera model {:.40} is not supported; these are: OPENCV, OPENCV_FISHEYE, PINHOLE, "
      "SIMPLE_PINHOLE, RADIAL, SIMPLE_RADIAL, FISHEYE624, EQUIRECTANGULAR",
      name));
}

Distortion read_nerf_distortion(const NerfFrame& frame) {
  const DistortionModel model = read_nerf_model(frame);
  if (model == DistortionModel::equirectangular) return {model};
  const std::optional<Json> list = frame.find("distortion_params");
  if (model == DistortionModel::fisheye624) {
    return read_coefficients(list ? *list : frame.own.at("distortion_params"), model);
  }
  std::vector<double> listed;
  if (list) {
    listed = list->numbers(6);
  } else {
    for (const char* key : {"k1", "k2", "k3", "k4", "p1", "p2"}) {
      listed.push_back(frame.number_or(key, 0));
    }
  }
  const double k1 = listed[0], k2 = listed[1], k3 = listed[2], k4 = listed[3];
  const double p1 = listed[4], p2 = listed[5];
  // OpenCV's own models wherever they can say the same.
  if (model == DistortionModel::fisheye) {
    if (p1 == 0 && p2 == 0) return {model, {k1, k2, k3, k4}};
    return {DistortionModel::thin_prism_fisheye, {k1, k2, p1, p2, k3, k4}};
  }
  if (k4 == 0) return {model, {k1, k2, p1, p2, k3}};
  return {DistortionModel::nerfstudio, {k1, k2, k3, k4, p1, p2}};
}

// Nerfstudio's focal lengths span half a turn, and instant-ngp's latlong has none.
Intrinsics read_nerf_panorama(const NerfFrame& frame, glm::ivec2 size) {
  const Intrinsics whole = whole_sphere(size, unsaid_near);
  if (is_switched_on(frame, "latlong") || !frame.find("fl_x")) return whole;
  Intrinsics lens = read_nerf_intrinsics(frame, size);
  lens.fx /= std::numbers::pi;
  lens.fy /= std::numbers::pi;
  return lens;
}

}  // namespace

bool is_switched_on(const NerfFrame& frame, const std::string& key) {
  const std::optional<Json> value = frame.find(key);
  if (!value || value->is_object() || value->is_text()) return value.has_value();
  if (value->holds_null()) return false;
  if (!value->is_list() && !value->is_number()) return value->boolean();
  return std::ranges::any_of(flat_numbers(*value), [](double n) { return n != 0; });
}

SceneCamera read_nerf_lens(const NerfFrame& frame, std::optional<glm::ivec2> size) {
  refuse_other_rays(frame);
  SceneCamera camera{.image_size = size,
                     .distortion = is_switched_on(frame, "latlong")
                                       ? Distortion{DistortionModel::equirectangular}
                                       : read_nerf_distortion(frame),
                     .plane_from_scene = true};
  bool calibrated = camera.distortion != Distortion{};
  for (const char* key : {"fl_x", "fl_y", "cx", "cy", "camera_angle_y", "y_fov"}) {
    calibrated |= frame.find(key).has_value();
  }
  if (!calibrated) {  // an angle alone means square pixels, at whatever size
    const std::optional<Json> degrees = frame.find("x_fov"), angle = frame.find("camera_angle_x");
    if (!degrees && !angle) frame.own.fail(no_focal_length);
    const bool in_degrees = degrees && (frame.own.has("x_fov") || !frame.own.has("camera_angle_x"));
    camera.lens = Perspective{.fov = in_degrees ? glm::radians(degrees->number())
                                                : read_nerf_angle(angle.value_or(frame.own)),
                              .z_near = unsaid_near,
                              .horizontal = true};
    camera.image_size = size.value_or(glm::ivec2(800));  // as in NeRF's data sets
  } else if (!size) {
    frame.own.fail("the calibration needs the image's size: give w and h, or the photograph");
  } else {
    camera.lens =
        is_panorama(camera) ? read_nerf_panorama(frame, *size) : read_nerf_intrinsics(frame, *size);
  }
  return camera;
}

}  // namespace rayster
