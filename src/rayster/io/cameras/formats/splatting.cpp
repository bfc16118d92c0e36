#include "rayster/io/cameras/camera_checks.hpp"
#include "rayster/io/cameras/formats/formats.hpp"
#include "rayster/io/cameras/lens_json.hpp"
#include "rayster/io/cameras/matrix_json.hpp"

namespace rayster {

bool is_splatting(const Json& json) {
  if (!json.is_list()) return false;
  const std::vector<Json> items = json.items();
  return !items.empty() && items[0].has("rotation") && items[0].has("fx");
}

void read_splatting(const Json& json, CameraReader& reader) {
  reader.file.format = "3D Gaussian Splatting";
  reader.file.conventions =
      "camera to world in OpenCV's axes; the principal point is the image's centre";
  for (const Json& item : json.items()) {
    reader.add_frame(item, {"position", "rotation"}, [&] {
      const glm::ivec2 size = read_image_size(item);
      SceneCamera camera = reader.calibrated({.fx = item.at("fx").number(),
                                              .fy = item.at("fy").number(),
                                              .cx = item.number_or("cx", size.x / 2.0),
                                              .cy = item.number_or("cy", size.y / 2.0),
                                              .pixel_center = 0.5},
                                             size);
      camera.pose = pose_from_world_from_view(
          read_rotation_and_translation(item.at("rotation"), item.at("position")), Axes::opencv);
      if (const auto name = item.find("img_name")) camera.name = name_from_photograph(name->text());
      return camera;
    });
  }
}

}  // namespace rayster
