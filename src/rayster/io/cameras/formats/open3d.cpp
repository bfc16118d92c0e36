// Open3D writes a matrix as one list, column after column.
#include <glm/gtc/type_ptr.hpp>

#include "rayster/io/cameras/formats/formats.hpp"
#include "rayster/io/cameras/lens_json.hpp"
#include "rayster/io/cameras/matrix_json.hpp"

namespace rayster {

namespace {

SceneCamera read_open3d_lens(const Json& json, CameraReader& reader) {
  return reader.calibrated(read_camera_matrix(json.at("intrinsic_matrix")), read_image_size(json));
}

void read_open3d_parameters(const Json& json, CameraReader& reader) {
  reader.add_frame(json, {"extrinsic"}, [&] {
    SceneCamera camera = read_open3d_lens(json.at("intrinsic"), reader);
    camera.pose = pose_from_view_from_world(glm::make_mat4(json.at("extrinsic").numbers(16).data()),
                                            Axes::opencv);
    return camera;
  });
}

}  // namespace

bool is_open3d(const Json& json) {
  return json.has("class_name") || (json.has("intrinsic") && json.has("extrinsic")) ||
         (json.has("intrinsic_matrix") && json.has("width") && json.keys().size() == 3);
}

void read_open3d(const Json& json, CameraReader& reader) {
  reader.file.format = "Open3D";
  reader.file.conventions =
      "world to camera in OpenCV's axes, column after column; the first pixel's centre is at 0";
  if (const auto name = json.find("class_name")) {
    name->choice({"PinholeCameraParameters", "PinholeCameraTrajectory", "PinholeCameraIntrinsic"});
  }
  if (const auto list = json.find("parameters")) {
    for (const Json& item : list->items()) read_open3d_parameters(item, reader);
  } else if (json.has("intrinsic_matrix")) {
    reader.file.has_poses = false;
    reader.add_frame(json, {}, [&] { return read_open3d_lens(json, reader); });
  } else {
    read_open3d_parameters(json, reader);
  }
}

}  // namespace rayster
