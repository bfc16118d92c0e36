#include <cmath>

#include <glm/trigonometric.hpp>

#include "rayster/base/limits.hpp"
#include "rayster/io/cameras/camera_checks.hpp"
#include "rayster/io/cameras/formats/formats.hpp"
#include "rayster/io/cameras/matrix_json.hpp"

namespace rayster {

bool is_nerfstudio_path(const Json& json) {
  return json.has("camera_path");
}

void read_nerfstudio_path(const Json& json, CameraReader& reader) {
  reader.file.format = "Nerfstudio camera path";
  reader.file.conventions =
      "camera to world in OpenGL's axes, in the world of the trained model; fov is vertical, in "
      "degrees";
  enum PathLens { perspective, fisheye, equirectangular };
  const std::optional<Json> name = json.find("camera_type");
  const std::size_t type = name ? name->choice({"perspective", "fisheye", "equirectangular"}) : 0;
  const glm::ivec2 size(json.at("render_width").integer(1, limits::image_side),
                        json.at("render_height").integer(1, limits::image_side));
  for (const Json& item : json.at("camera_path").items()) {
    reader.add_frame(item, {"camera_to_world"}, [&] {
      SceneCamera camera{.pose = pose_from_world_from_view(
                             without_scale(read_row_major(item.at("camera_to_world")))),
                         .lens = whole_sphere(size, unsaid_near),
                         .image_size = size,
                         .plane_from_scene = true};
      if (type == equirectangular) {
        camera.distortion = {DistortionModel::equirectangular};
        return camera;
      }
      const double fov = glm::radians(item.at("fov").number(0, 180));
      if (type == fisheye) {  // it has the focal length that a pinhole would have
        auto& lens = std::get<Intrinsics>(camera.lens);
        lens.fx = lens.fy = size.y / 2.0 / std::tan(fov / 2);
        camera.distortion = {DistortionModel::fisheye};
      } else {
        camera.lens = Perspective{fov, unsaid_near};
      }
      return camera;
    });
  }
}

}  // namespace rayster
