#include <algorithm>
#include <cmath>
#include <span>

#include <glm/gtc/type_ptr.hpp>

#include "rayster/base/limits.hpp"
#include "rayster/io/cameras/formats/calibration_keys.hpp"
#include "rayster/io/cameras/formats/formats.hpp"
#include "rayster/io/cameras/lens_json.hpp"
#include "rayster/io/cameras/matrix_json.hpp"

namespace rayster {

namespace {

std::optional<glm::ivec2> read_calibrated_size(const CalibrationKeys& keys) {
  const auto width = keys.find({"imagewidth", "width", "imgwidth", "camerawidth", "w"}),
             height = keys.find({"imageheight", "height", "imgheight", "cameraheight", "h"});
  if (width && height) {
    return glm::ivec2(width->integer(1, limits::image_side),
                      height->integer(1, limits::image_side));
  }
  if (const auto pair = keys.find({"imagesize", "cameraresolution"})) return read_size_pair(*pair);
  const auto pair = keys.find({"resolution", "imgsize", "framesize", "dim", "size"});
  if (!pair || pair->is_number() || pair->is_text()) return std::nullopt;
  return read_size_pair(*pair);
}

Intrinsics read_calibrated_pinhole(const Json& json, const CalibrationKeys& keys) {
  if (const std::optional<Json> matrix = keys.camera_matrix()) {
    const std::vector<double> n = flat_numbers(*matrix);
    if (n.size() == 9 && n[0] == 0) matrix->fail("fx is 0, so the camera was never calibrated");
    if (n.size() == 4 && keys.find({"intrinsics"})) return {n[0], n[1], n[2], n[3]};
    return read_camera_matrix(*matrix);
  }
  const auto number = [&](const char* name) {
    const std::optional<Json> value = keys.find({name});
    return (value ? *value : json.at(name)).number();
  };
  return {.fx = number("fx"),
          .fy = number("fy"),
          .cx = number("cx"),
          .cy = number("cy"),
          .skew = keys.find({"skew"}) ? number("skew") : 0};
}

bool is_calibrated_fisheye(const CalibrationKeys& keys) {
  const auto says = [](const Json& value, const Json::Names& names) {
    return value.is_text() && std::ranges::find(names, plain_name(value.text())) != names.end();
  };
  const Json::Names fisheyes{"equidistant",   "equi",           "fisheye",        "opencvfisheye",
                             "kannalabrandt", "kannalabrandt4", "kannalabrandt8", "kb4"};
  if (const auto name = keys.find({"distortionmodel"});
      name && name->is_text() && !name->text().empty()) {
    if (says(*name, fisheyes)) return true;
    if (!says(*name, {"plumbbob", "rationalpolynomial", "radtan", "radialtangential", "opencv",
                      "brownconrady", "pinhole", "none"})) {
      name->choice({"plumb_bob", "rational_polynomial", "equidistant"});
    }
    return false;
  }
  // These may as well hold a product's name.
  for (const std::string_view key : {"cameramodel", "cameratype", "modeltype", "model", "type"}) {
    const std::optional<Json> name = keys.find({key});
    if (name && says(*name, fisheyes)) return true;
    if (name && says(*name, {"ds", "doublesphere", "eucm", "ucm", "fov", "division",
                             "equirectangular", "inversebrownconrady"})) {
      name->fail("this lens is not read from such a file; Kalibr's and our own have more models");
    }
  }
  const auto flag = keys.find({"fisheyemodel", "fisheye", "isfisheye", "usefisheye", "bfisheye"});
  return flag && (flag->is_number() ? flag->number() != 0 : flag->boolean());
}

// k1, k2 and so on, each under its own key.
Distortion read_named_coefficients(const CalibrationKeys& keys, DistortionModel model) {
  Distortion distortion{model};
  std::ranges::transform(names_of(model).coefficients, distortion.coefficients.begin(),
                         [&](std::string_view name) {
                           const std::optional<Json> value = keys.find({plain_name(name)});
                           const bool is_matrix = value && (value->is_list() || value->is_object());
                           return value && !is_matrix ? value->number() : 0;  // a stereo pair's K1
                         });
  return distortion;
}

Distortion read_calibrated_distortion(const CalibrationKeys& keys, const Warn& warn) {
  const bool fisheye = is_calibrated_fisheye(keys);
  Distortion distortion{fisheye ? DistortionModel::fisheye : DistortionModel::opencv};
  const std::optional<Json> list = keys.coefficients();
  if (!list) {
    distortion = read_named_coefficients(keys, distortion.model);
    if (const auto unknown = keys.find({"k1"}) ? std::nullopt : keys.unknown_coefficients()) {
      warn(fmt::format("{}: this is not read; if it is the distortion, name it dist_coeffs",
                       unknown->where()));
    }
  } else if (list->has("k1")) {
    distortion = read_named_coefficients(CalibrationKeys(*list), distortion.model);
  } else if (const std::vector<double> c = flat_numbers(*list); !c.empty()) {
    // Some drivers give every model five numbers, or eight.
    const bool padded = fisheye && c.size() > 4 &&
                        std::all_of(c.begin() + 4, c.end(), [](double n) { return n == 0; });
    distortion = padded ? Distortion{distortion.model, {c[0], c[1], c[2], c[3]}}
                        : read_coefficients(*list, distortion.model);
  }
  if (const auto xi = keys.find({"xi"})) {  // cv::omnidir
    const auto& c = distortion.coefficients;
    return {DistortionModel::omni, {flat_numbers(*xi, 1)[0], c[0], c[1], c[2], c[3], c[4]}};
  }
  return distortion;
}

// A message's K is that of the whole sensor, and its image is a region of that, binned.
void apply_ros_region(const CalibrationKeys& keys, Intrinsics& lens) {
  const auto whole = [](const Json& object, const char* key) {
    return object.has(key) ? object.at(key).integer(0, limits::image_side) : 0;
  };
  if (const auto roi = keys.find({"roi"}); roi && whole(*roi, "width") > 0) {
    lens.cx -= whole(*roi, "x_offset");
    lens.cy -= whole(*roi, "y_offset");
    lens.width = whole(*roi, "width");
    lens.height = whole(*roi, "height");
  }
  const auto binning = [&](std::string_view name) {
    const std::optional<Json> value = keys.find({name});
    return value ? std::max(value->integer(0, limits::image_side), 1) : 1;
  };
  const glm::ivec2 bin(binning("binningx"), binning("binningy"));
  if (bin == glm::ivec2(1)) return;
  // As image_geometry scales it.
  lens.fx /= bin.x;
  lens.skew /= bin.x;
  lens.cx /= bin.x;
  lens.width /= bin.x;
  lens.fy /= bin.y;
  lens.cy /= bin.y;
  lens.height /= bin.y;
}

SceneCamera read_calibrated_camera(const Json& json, const CalibrationKeys& keys,
                                   CameraReader& reader) {
  SceneCamera camera =
      reader.calibrated(read_calibrated_pinhole(json, keys), read_calibrated_size(keys));
  if (reader.file.has_size) apply_ros_region(keys, std::get<Intrinsics>(camera.lens));
  camera.distortion = read_calibrated_distortion(keys, reader.context.warn);
  return camera;
}

// From OpenCV's rvec and tvec, one after the other.
Pose pose_from_rodrigues(std::span<const double> numbers) {
  const glm::dvec3 axis = glm::make_vec3(numbers.data());
  const double angle = glm::length(axis);
  const glm::dquat rotation =
      angle > 0 ? glm::angleAxis(angle, axis / angle) : glm::dquat(1, 0, 0, 0);
  return pose_from_view_from_world(rigid_matrix(rotation, glm::make_vec3(&numbers[3])),
                                   Axes::opencv);
}

// One frame for each view of the calibration's board. False if there are none.
bool add_board_views(SceneCamera camera, const CalibrationKeys& keys, CameraReader& reader) {
  std::vector<double> numbers;
  std::optional<Json> list = keys.find({"extrinsicparameters"});
  if (list) {
    numbers = flat_numbers(*list, NonFinite::null);
    if (numbers.size() % 6 != 0) {
      list->fail("expected an rvec and a tvec, 6 numbers, for each view");
    }
  } else {
    list = keys.find({"rvec", "rvecs", "rotationvectors"});
    const std::optional<Json> tvecs = keys.find({"tvec", "tvecs", "translationvectors"});
    if (!list || !tvecs) return false;
    const std::vector<double> r = flat_numbers(*list, NonFinite::null);
    const std::vector<double> t = flat_numbers(*tvecs, NonFinite::null);
    if (r.size() != t.size() || r.size() % 3 != 0) {
      list->fail("expected an rvec and a tvec, of 3 numbers each, for each view");
    }
    for (std::size_t i = 0; i < r.size(); i += 3) {
      numbers.insert(numbers.end(), {r[i], r[i + 1], r[i + 2], t[i], t[i + 1], t[i + 2]});
    }
  }
  for (std::size_t i = 0; i < numbers.size(); i += 6) {
    const std::span<const double> view(&numbers[i], 6);
    if (std::ranges::any_of(view, [](double n) { return std::isnan(n); })) {
      reader.lose(list->where());
      continue;
    }
    reader.add_frame(*list, {}, [&] {
      camera.pose = pose_from_rodrigues(view);
      return camera;
    });
  }
  return !numbers.empty();
}

// As cv::stereoCalibrate places it.
void add_second_camera(const Json& json, const CalibrationKeys& first,
                       const CalibrationKeys& second, CameraReader& reader) {
  const auto rotation = first.find({"r", "rotation", "rot"});
  const auto translation = first.find({"t", "translation", "trans"});
  if (!rotation || !translation) {
    reader.context.warn(fmt::format(
        "{}: only the first camera is read, since no R and T say where the second stands",
        json.where()));
    return;
  }
  reader.file.conventions += "; R and T take the first camera's space to the second's";
  reader.add_frame(*rotation, {}, [&] {
    SceneCamera camera = read_calibrated_camera(json, second, reader);
    if (std::vector<double> numbers = flat_numbers(*rotation); numbers.size() == 3) {
      std::ranges::copy(flat_numbers(*translation, 3), std::back_inserter(numbers));
      camera.pose = pose_from_rodrigues(numbers);
    } else {
      camera.pose = pose_from_view_from_world(
          read_rotation_and_translation(*rotation, *translation), Axes::opencv);
    }
    return camera;
  });
}

}  // namespace

bool is_calibration(const Json& json) {
  return CalibrationKeys(json).has_lens();
}

void read_calibration(const Json& json, CameraReader& reader) {
  const CalibrationKeys keys(json);
  const bool ros =
      keys.find({"rectificationmatrix", "projectionmatrix", "binningx", "cameraname"}) ||
      (keys.find({"distortionmodel"}) && keys.find({"p"}));
  reader.file.format = ros                    ? "ROS CameraInfo"
                       : keys.camera_matrix() ? "OpenCV FileStorage"
                                              : "intrinsics";
  reader.file.conventions = "OpenCV's axes; the first pixel's centre is at 0";
  if (ros) reader.file.conventions += "; the raw image, from K and D, and not the rectified one";
  if (const auto& other = keys.other_lens()) {
    reader.context.warn(
        fmt::format("{}: this camera is not read, but only the first by name", other->where()));
  }

  SceneCamera camera = read_calibrated_camera(json, keys, reader);
  if (const auto list = keys.coefficients();
      list && !list->has("k1") && flat_numbers(*list).size() == 4 &&
      camera.distortion.value_or(Distortion{}).model == DistortionModel::opencv) {
    reader.file.conventions += "; the four coefficients are k1, k2, p1 and p2, and no fisheye's";
  }
  if (add_board_views(camera, keys, reader)) {
    reader.file.conventions += "; rvec and tvec are world to camera";
    return;
  }
  reader.file.has_poses = false;
  if (const auto name = keys.find({"cameraname"}); name && name->is_text()) {
    camera.name = name->text();
  }
  reader.add_frame(json, {}, [&] { return camera; });
  if (const auto second = keys.second_camera()) add_second_camera(json, keys, *second, reader);
}

}  // namespace rayster
