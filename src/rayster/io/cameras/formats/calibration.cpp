// FileStorage fixes no names, so these are the ones of OpenCV's samples and tutorials, and of ROS.
#include <algorithm>
#include <cmath>
#include <map>

#include <glm/gtc/type_ptr.hpp>

#include "rayster/base/limits.hpp"
#include "rayster/io/cameras/camera_json.hpp"
#include "rayster/io/cameras/formats/formats.hpp"

#include "rayster/io/cameras/matrix_json.hpp"
#include "rayster/io/text/text.hpp"

namespace rayster {

namespace {

// Finds camera_matrix, cameraMatrix and "Camera Matrix" alike.
class CalibrationKeys {
 public:
  explicit CalibrationKeys(const Json& json) {
    for (const std::string& key : json.keys()) {
      std::string plain = lower_case(key);
      std::erase_if(plain, [](char c) { return c == '_' || c == '-' || c == ' '; });
      values_.emplace(plain, json.at(key));
    }
  }

  std::optional<Json> find(const Json::Names& names) const {
    for (const std::string_view name : names) {
      if (const auto found = values_.find(name); found != values_.end()) return found->second;
    }
    return std::nullopt;
  }

  std::optional<Json> camera_matrix() const {
    return find({"cameramatrix", "k", "mtx", "intrinsicmatrix", "intrinsics", "intrinsic", "m"});
  }

  // Coefficients that went unnoticed would give a wrong picture, so any likely name will do.
  std::optional<Json> coefficients() const {
    for (const auto& [name, value] : values_) {
      const bool likely = name.find("distortion") != std::string::npos || name == "dist" ||
                          name.starts_with("distco");
      if (likely && (value.is_list() || value.has("data"))) return value;
    }
    return find({"d"});
  }

 private:
  std::map<std::string, Json, std::less<>> values_;
};

std::optional<glm::ivec2> read_calibrated_size(const CalibrationKeys& keys) {
  const auto width = keys.find({"imagewidth", "width"}),
             height = keys.find({"imageheight", "height"});
  if (width && height) {
    return glm::ivec2(width->integer(1, limits::image_side),
                      height->integer(1, limits::image_side));
  }
  const auto pair = keys.find({"imagesize", "cameraresolution", "resolution"});
  return pair ? std::optional(read_size_pair(*pair)) : std::nullopt;
}

Distortion read_calibrated_distortion(const CalibrationKeys& keys) {
  const auto name = keys.find({"distortionmodel"}), flag = keys.find({"fisheyemodel", "fisheye"});
  bool fisheye = flag && (flag->is_number() ? flag->number() != 0 : flag->boolean());
  if (name && name->is_text() && !name->text().empty()) {
    fisheye = name->choice({"equidistant", "fisheye", "plumb_bob", "rational_polynomial", "radtan",
                            "none"}) < 2;
  }
  Distortion distortion{fisheye ? DistortionModel::fisheye : DistortionModel::opencv};
  if (const auto list = keys.coefficients(); list && !flat_numbers(*list).empty()) {
    // Some drivers give every model five numbers.
    const std::vector<double> c = flat_numbers(*list);
    distortion = fisheye && c.size() == 5 && c[4] == 0
                     ? Distortion{distortion.model, {c[0], c[1], c[2], c[3]}}
                     : read_coefficients(*list, distortion.model);
  }
  if (const auto xi = keys.find({"xi"})) {  // cv::omnidir
    const auto& c = distortion.coefficients;
    return {DistortionModel::omni, {flat_numbers(*xi, 1)[0], c[0], c[1], c[2], c[3], c[4]}};
  }
  return distortion;
}

// A message's K is that of the whole sensor, and its image is a region of that, binned.
void apply_ros_region(const Json& json, Intrinsics& lens) {
  const auto whole = [](const Json& object, const char* key) {
    return object.has(key) ? object.at(key).integer(0, limits::image_side) : 0;
  };
  if (const auto roi = json.find("roi"); roi && whole(*roi, "width") > 0) {
    lens.cx -= whole(*roi, "x_offset");
    lens.cy -= whole(*roi, "y_offset");
    lens.width = whole(*roi, "width");
    lens.height = whole(*roi, "height");
  }
  const glm::ivec2 bin =
      glm::max(glm::ivec2(whole(json, "binning_x"), whole(json, "binning_y")), 1);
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

// From OpenCV's rvec and tvec, one after the other.
Pose pose_from_rodrigues(const double* numbers) {
  const glm::dvec3 axis = glm::make_vec3(numbers);
  const double angle = glm::length(axis);
  const glm::dquat rotation =
      angle > 0 ? glm::angleAxis(angle, axis / angle) : glm::dquat(1, 0, 0, 0);
  return pose_from_view_from_world(rigid_matrix(rotation, glm::make_vec3(numbers + 3)),
                                   Axes::opencv);
}

// Six numbers for each view of the calibration's board.
std::vector<double> read_board_views(const CalibrationKeys& keys) {
  if (const auto list = keys.find({"extrinsicparameters"})) {
    std::vector<double> numbers = flat_numbers(*list);
    if (numbers.size() % 6 != 0)
      list->fail("expected an rvec and a tvec, 6 numbers, for each view");
    return numbers;
  }
  const auto rvec = keys.find({"rvec"}), tvec = keys.find({"tvec"});
  if (!rvec || !tvec) return {};
  std::vector<double> numbers = flat_numbers(*rvec, 3);
  std::ranges::copy(flat_numbers(*tvec, 3), std::back_inserter(numbers));
  return numbers;
}

}  // namespace

bool is_calibration(const Json& json) {
  // Our own camera with a misplaced K is better told so.
  return json.is_object() && !json.has("projection") && !has_pose(json) &&
         CalibrationKeys(json).camera_matrix();
}

void read_calibration(const Json& json, CameraReader& reader) {
  const CalibrationKeys keys(json);
  const bool ros =
      keys.find({"rectificationmatrix", "projectionmatrix", "binningx", "cameraname"}) ||
      (keys.find({"distortionmodel"}) && keys.find({"p"}));
  reader.file.format = ros ? "ROS CameraInfo" : "OpenCV FileStorage";
  reader.file.conventions = "OpenCV's axes; the first pixel's centre is at 0";
  if (ros) reader.file.conventions += "; the raw image, from K and D, and not the rectified one";

  SceneCamera camera = reader.calibrated(read_camera_matrix(keys.camera_matrix().value_or(json)),
                                         read_calibrated_size(keys));
  if (reader.file.has_size) apply_ros_region(json, std::get<Intrinsics>(camera.lens));
  camera.distortion = read_calibrated_distortion(keys);
  const std::vector<double> views = read_board_views(keys);
  reader.file.has_poses = !views.empty();
  if (views.empty()) {
    if (const auto name = keys.find({"cameraname"}); name && name->is_text())
      camera.name = name->text();
    return reader.add_frame(json, {}, [&] { return camera; });
  }
  reader.file.conventions += "; rvec and tvec are world to camera";
  for (std::size_t i = 0; i < views.size(); i += 6) {
    reader.add_frame(json, {}, [&] {
      camera.pose = pose_from_rodrigues(&views[i]);
      return camera;
    });
  }
}

}  // namespace rayster
