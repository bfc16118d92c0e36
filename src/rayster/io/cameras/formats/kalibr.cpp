#include <algorithm>

#include "rayster/io/cameras/formats/formats.hpp"
#include "rayster/io/cameras/lens_json.hpp"
#include "rayster/io/cameras/matrix_json.hpp"

namespace rayster {

namespace {

Distortion read_kalibr_distortion(const Json& json) {
  const std::size_t name = json.at("distortion_model")
                               .choice({"none", "radtan", "radial-tangential", "plumb_bob",
                                        "equidistant", "equi", "fov"});
  if (name == 0) return {};
  const DistortionModel model = name < 4   ? DistortionModel::opencv
                                : name < 6 ? DistortionModel::fisheye
                                           : DistortionModel::fov;
  const bool euroc = json.has("distortion_coefficients");
  return read_coefficients(json.at(euroc ? "distortion_coefficients" : "distortion_coeffs"), model);
}

// `intrinsics` has the model's own numbers, and then fu, fv, pu and pv.
SceneCamera read_kalibr_camera(const Json& json, CameraReader& reader) {
  enum KalibrModel { pinhole, omni, ds, eucm };
  const std::size_t model = json.at("camera_model").choice({"pinhole", "omni", "ds", "eucm"});
  const std::size_t own = std::min<std::size_t>(model, 2);
  const std::vector<double> n = json.at("intrinsics").numbers(own + 4);
  SceneCamera camera = reader.calibrated({n[own], n[own + 1], n[own + 2], n[own + 3]},
                                         read_size_pair(json.at("resolution")));
  const Distortion given = read_kalibr_distortion(json);
  const auto& c = given.coefficients;
  if (model == pinhole) {
    camera.distortion = given;
  } else if (model == omni &&
             given == Distortion{DistortionModel::opencv, {c[0], c[1], c[2], c[3]}}) {
    camera.distortion = {DistortionModel::omni, {n[0], c[0], c[1], c[2], c[3]}};
  } else if (given == Distortion{}) {
    camera.distortion = {model == ds ? DistortionModel::double_sphere : DistortionModel::eucm,
                         {n[0], n[1]}};
  } else {
    json.at("distortion_model").fail("Kalibr has no such distortion for this camera_model");
  }
  return camera;
}

// OpenVINS's chains have the inverse.
glm::dmat4 view_from_imu(const Json& json) {
  return json.has("T_imu_cam") ? glm::inverse(read_row_major(json.at("T_imu_cam")))
                               : read_row_major(json.at("T_cam_imu"));
}

}  // namespace

bool is_kalibr(const Json& json) {
  const Json first = json.has("cam0") ? json.at("cam0") : json;
  if (!first.has("intrinsics")) return json.has("cam0") && !is_calibration(json);
  const Json list = first.at("intrinsics");
  const bool flat = list.is_list() && list.items().size() > 3 && list.items().size() < 9;
  return flat && (json.has("cam0") || json.has("camera_model"));
}

void read_kalibr(const Json& json, CameraReader& reader) {
  reader.file.format = "Kalibr";
  reader.file.conventions =
      "OpenCV's axes, with cam0 as the world and the others placed by T_cn_cnm1; the first pixel's "
      "centre is at 0";
  reader.file.has_poses = false;
  if (!json.has("cam0")) {
    return reader.add_frame(json, {}, [&] { return read_kalibr_camera(json, reader); });
  }
  glm::dmat4 view_from_first(1);
  for (int i = 0; json.has(fmt::format("cam{}", i)); ++i) {
    const std::string name = fmt::format("cam{}", i);
    const Json item = json.at(name);
    reader.add_frame(item, {}, [&] {
      SceneCamera camera = read_kalibr_camera(item, reader);
      const bool chained = item.has("T_cn_cnm1");
      if (i > 0 && !chained && (item.has("T_cam_imu") || item.has("T_imu_cam"))) {
        view_from_first = view_from_imu(item) * glm::inverse(view_from_imu(json.at("cam0")));
      } else if (i > 0 && (chained || !reader.options.poses)) {
        view_from_first = read_row_major(item.at("T_cn_cnm1")) * view_from_first;
      }
      camera.pose = pose_from_view_from_world(view_from_first, Axes::opencv);
      camera.name = name;
      return camera;
    });
  }
}

}  // namespace rayster
