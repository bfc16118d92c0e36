#include "rayster/io/cameras/nerf.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <fmt/format.h>
#include <stb/stb_image.h>
#include <glm/matrix.hpp>

#include "rayster/base/limits.hpp"
#include "rayster/io/cameras/camera_checks.hpp"
#include "rayster/io/text/text.hpp"

namespace rayster {

namespace {

constexpr const char* no_focal_length = "neither the frame nor the file has fl_x or camera_angle_x";

// A frame's own value, or else the whole file's. Every tool adds keys, so unknown ones are no
// error.
struct NerfFrame {
  Json own, file;

  std::optional<Json> find(const std::string& key) const {
    const std::optional<Json> value = own.find(key);
    return value ? value : file.find(key);
  }
  double number_or(const std::string& key, double otherwise) const {
    return own.number_or(key, file.number_or(key, otherwise));
  }
};

// NeRF's own files leave the ending off their photographs' names.
std::optional<Path> find_photograph(const Json& frame, const Path& folder) {
  const std::optional<Json> name = frame.find("file_path");
  if (!name) return std::nullopt;
  for (const char* ending : {"", ".png", ".jpg"}) {
    const Path path = folder / (forward_slashes(name->text()) + ending);
    std::error_code ignored;
    if (std::filesystem::is_regular_file(path, ignored)) return path;
  }
  return std::nullopt;
}

// NeRF's own files state no size.
std::optional<glm::ivec2> size_of_photograph(const Json& frame,
                                             const std::optional<Path>& photograph) {
  glm::ivec2 size(0);
  if (!photograph || stbi_info(photograph->c_str(), &size.x, &size.y, nullptr) == 0) {
    return std::nullopt;
  }
  if (std::min(size.x, size.y) < 1 || std::max(size.x, size.y) > limits::image_side) {
    frame.at("file_path")
        .fail(fmt::format("an image's sides must be from 1 to {}", limits::image_side));
  }
  return size;
}

std::optional<glm::ivec2> read_nerf_size(const NerfFrame& frame,
                                         const std::optional<Path>& photograph) {
  const std::optional<Json> width = frame.find("w"), height = frame.find("h");
  if (!width && !height) return size_of_photograph(frame.own, photograph);
  if (!width || !height) frame.own.fail("give both w and h, or neither");
  return glm::ivec2(width->integer(1, limits::image_side), height->integer(1, limits::image_side));
}

double read_nerf_angle(const Json& json) {
  if (json.number() <= 0 || json.number() >= std::numbers::pi) {
    json.fail("expected an angle in radians, between 0 and pi");
  }
  return json.number();
}

std::optional<double> read_focal_length(const NerfFrame& frame, const std::string& axis, int side) {
  for (const Json& json : {frame.own, frame.file}) {
    if (const auto length = json.find("fl_" + axis)) return length->number();
    if (const auto angle = json.find("camera_angle_" + axis)) {
      return side / 2.0 / std::tan(read_nerf_angle(*angle) / 2);
    }
  }
  return std::nullopt;
}

Intrinsics read_nerf_intrinsics(const NerfFrame& frame, glm::ivec2 size, double z_near) {
  const std::optional<double> fx = read_focal_length(frame, "x", size.x);
  const std::optional<double> fy = read_focal_length(frame, "y", size.y);
  if (!fx && !fy) frame.own.fail(no_focal_length);
  return {.fx = fx.value_or(fy.value_or(0)),
          .fy = fy.value_or(fx.value_or(0)),
          .cx = frame.number_or("cx", size.x / 2.0),
          .cy = frame.number_or("cy", size.y / 2.0),
          .width = size.x,
          .height = size.y,
          .z_near = z_near,
          .pixel_center = 0.5};
}

bool is_fisheye(const NerfFrame& frame) {
  const std::optional<Json> model = frame.find("camera_model");
  if (!model) {
    const std::optional<Json> flag = frame.find("is_fisheye");
    return flag && flag->boolean();
  }
  const std::string name = model->text();
  if (name == "OPENCV_FISHEYE") return true;
  for (const char* plain : {"OPENCV", "PINHOLE", "SIMPLE_PINHOLE", "RADIAL", "SIMPLE_RADIAL"}) {
    if (name == plain) return false;
  }
  model->fail(
      fmt::format("the camera model {} is not supported; these are: OPENCV, "
                  "OPENCV_FISHEYE, PINHOLE, SIMPLE_PINHOLE, RADIAL, SIMPLE_RADIAL",
                  name.substr(0, 40)));
}

Distortion read_nerf_distortion(const NerfFrame& frame) {
  std::vector<double> listed;
  if (const auto list = frame.find("distortion_params")) {
    listed = list->numbers(6);
  } else {
    for (const char* key : {"k1", "k2", "k3", "k4", "p1", "p2"}) {
      listed.push_back(frame.number_or(key, 0));
    }
  }
  const double k1 = listed[0], k2 = listed[1], k3 = listed[2], k4 = listed[3];
  const double p1 = listed[4], p2 = listed[5];
  if (is_fisheye(frame)) {
    if (p1 != 0 || p2 != 0) frame.own.fail("OpenCV's fisheye model has no p1 or p2");
    return {DistortionModel::fisheye, {k1, k2, k3, k4}};
  }
  // Nerfstudio multiplies r^8 by it, and OpenCV divides by 1 + k4 r^2.
  if (k4 != 0) frame.own.fail("k4 has an agreed meaning only for OPENCV_FISHEYE");
  return {DistortionModel::opencv, {k1, k2, p1, p2, k3}};
}

// The rows of world_from_view, in OpenGL's axes.
Pose read_nerf_pose(const Json& json) {
  const std::vector<Json> rows = json.items();
  if (rows.size() != 3 && rows.size() != 4) json.fail("expected 3 or 4 rows of 4 numbers");
  glm::dmat4 matrix(1);
  for (int row = 0; row < std::ssize(rows); ++row) {
    const std::vector<double> numbers = rows[row].numbers(4);
    for (int column = 0; column < 4; ++column) matrix[column][row] = numbers[column];
  }
  // A camera that was scaled in Blender comes out scaled, and sees the same.
  const double scale = std::cbrt(std::abs(glm::determinant(glm::dmat3(matrix))));
  for (int column = 0; column < 3 && scale > 0; ++column) matrix[column] /= scale;
  return pose_from_world_from_view(matrix);
}

SceneCamera read_nerf_camera(const NerfFrame& frame, const std::optional<Path>& photograph,
                             double z_near) {
  SceneCamera camera{.pose = read_nerf_pose(frame.own.at("transform_matrix")),
                     .image_size = read_nerf_size(frame, photograph),
                     .distortion = read_nerf_distortion(frame),
                     .plane_from_scene = true};
  if (const auto path = frame.own.find("file_path")) {
    camera.name = name_from_photograph(path->text());
  }
  const bool calibrated = camera.distortion != Distortion{} || frame.find("fl_x") ||
                          frame.find("fl_y") || frame.find("cx") || frame.find("cy") ||
                          frame.find("camera_angle_y");
  if (!calibrated) {  // an angle alone means square pixels, at whatever size
    const std::optional<Json> angle = frame.find("camera_angle_x");
    if (!angle) frame.own.fail(no_focal_length);
    camera.lens = Perspective{.fov = read_nerf_angle(*angle), .z_near = z_near, .horizontal = true};
    camera.image_size = camera.image_size.value_or(glm::ivec2(800));  // as in NeRF's data sets
  } else if (camera.image_size) {
    camera.lens = read_nerf_intrinsics(frame, *camera.image_size, z_near);
  } else {
    frame.own.fail("the calibration needs the image's size: give w and h, or the photograph");
  }
  settle_camera(camera);
  return camera;
}

}  // namespace

std::vector<SceneCamera> read_nerf(const Json& json, const Path& folder, ImportContext& context) {
  std::vector<SceneCamera> cameras;
  for (const Json& own : json.at("frames").items()) {
    const std::optional<Path> photograph = find_photograph(own, folder);
    if (photograph) context.photographs.push_back(*photograph);
    try {
      cameras.push_back(read_nerf_camera({own, json}, photograph, unsaid_near));
    } catch (const CameraError& error) {
      own.fail(error.what());
    }
  }
  if (cameras.empty()) json.at("frames").fail("the list holds no frame");
  return cameras;
}

}  // namespace rayster
