// Open3D writes a matrix as one list, column after column.
#include <algorithm>
#include <cmath>

#include <glm/gtc/type_ptr.hpp>
#include <glm/trigonometric.hpp>

#include "rayster/io/cameras/camera_checks.hpp"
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

// What the viewer copies with Ctrl-C. `front` points at the eye, and the least field of view stands
// for an orthographic camera.
SceneCamera read_open3d_view(const Json& json) {
  const glm::dvec3 box = json.at("boundingbox_max").vec3() - json.at("boundingbox_min").vec3();
  const double half_height = json.at("zoom").number() * std::max({box.x, box.y, box.z});
  const double degrees = json.at("field_of_view").number(5, 179);
  const double distance = half_height / std::tan(glm::radians(degrees) / 2);
  const glm::dvec3 target = json.at("lookat").vec3();
  SceneCamera camera{.pose = look_at(target + glm::normalize(json.at("front").vec3()) * distance,
                                     target, json.at("up").vec3()),
                     .lens = Perspective{glm::radians(degrees), unsaid_near},
                     .focus_distance = distance,
                     .plane_from_scene = true};
  if (degrees == 5) camera.lens = OrthographicHeight{2 * half_height, 0, unsaid_far(0)};
  return camera;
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
    name->choice({"PinholeCameraParameters", "PinholeCameraTrajectory", "PinholeCameraIntrinsic",
                  "ViewTrajectory"});
  }
  if (const auto views = json.find("trajectory")) {
    reader.file.conventions = "the viewer's key frames; field_of_view is vertical, in degrees";
    for (const Json& item : views->items()) {
      reader.add_frame(item, {"front", "lookat", "up"}, [&] { return read_open3d_view(item); });
    }
  } else if (const auto list = json.find("parameters")) {
    for (const Json& item : list->items()) read_open3d_parameters(item, reader);
  } else if (json.has("intrinsic_matrix")) {
    reader.file.has_poses = false;
    reader.add_frame(json, {}, [&] { return read_open3d_lens(json, reader); });
  } else {
    read_open3d_parameters(json, reader);
  }
}

}  // namespace rayster
