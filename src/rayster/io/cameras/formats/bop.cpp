// A data set is DATASET/SPLIT[_SENSOR]/SCENE/scene_camera[_SENSOR].json, beside the scene's folders
// of images. DATASET/camera[_SENSOR].json has the sensor's size.
#include <algorithm>
#include <map>

#include "rayster/base/limits.hpp"
#include "rayster/io/cameras/camera_checks.hpp"
#include "rayster/io/cameras/formats/formats.hpp"
#include "rayster/io/cameras/lens_json.hpp"
#include "rayster/io/cameras/matrix_json.hpp"

namespace rayster {

namespace {

bool is_image_id(const std::string& key) {
  return !key.empty() && key.size() < 10 &&
         key.find_first_not_of("0123456789") == std::string::npos;
}

// "_cam1" from scene_camera_cam1.json.
std::string bop_sensor(const Path& path) {
  constexpr std::string_view start = "scene_camera";
  const std::string stem = path.stem().string();
  return stem.starts_with(start) ? stem.substr(start.size()) : "";
}

std::optional<glm::ivec2> size_of_bop_sensor(CameraReader& reader) {
  const Path scene = std::filesystem::absolute(reader.path).lexically_normal().parent_path();
  const std::string split = scene.parent_path().filename().string();
  const std::string of_split = split.substr(std::min(split.find('_'), split.size()));
  for (const Path& folder : {scene, scene.parent_path(), scene.parent_path().parent_path()}) {
    for (const std::string& sensor : {bop_sensor(reader.path), of_split, std::string()}) {
      const Path path = folder / ("camera" + sensor + ".json");
      std::error_code ignored;
      if (!std::filesystem::is_regular_file(path, ignored)) continue;
      const Json json = Json::parse(reader.context.read(path), path.string());
      if (json.has("width") && json.has("height")) return read_image_size(json);
    }
  }
  if (!is_image_id(scene.filename().string())) return std::nullopt;  // it is in no data set
  // YCB-V's sensors are named after no split, but they have one size.
  std::optional<glm::ivec2> shared;
  std::error_code error;
  for (const auto& entry :
       std::filesystem::directory_iterator(scene.parent_path().parent_path(), error)) {
    const Path& path = entry.path();
    if (!path.filename().string().starts_with("camera_") || path.extension() != ".json") continue;
    const Json json = Json::parse(reader.context.read(path), path.string());
    if (!json.has("width") || !json.has("height")) continue;
    if (shared && shared != read_image_size(json)) return std::nullopt;
    shared = read_image_size(json);
  }
  return shared;
}

// HOT3D has this in place of cam_K. A fisheye's two focal lengths may be written as one.
SceneCamera read_bop_model(const Json& json, CameraReader& reader) {
  const bool fisheye =
      json.at("projection_model_type")
          .choice({"PinholePlane", "CameraModelType.FISHEYE624", "OculusVisionFishEye624"}) > 0;
  std::vector<double> n = flat_numbers(json.at("projection_params"));
  if (fisheye && n.size() == 15) {
    n.insert(n.begin(), double{n[0]});
  } else {
    n = flat_numbers(json.at("projection_params"), fisheye ? 16 : 4);
  }
  SceneCamera camera = reader.calibrated(
      {n[0], n[1], n[2], n[3]}, glm::ivec2(json.at("image_width").integer(1, limits::image_side),
                                           json.at("image_height").integer(1, limits::image_side)));
  if (fisheye) {
    camera.distortion = {DistortionModel::fisheye624};
    std::copy(n.begin() + 4, n.end(), camera.distortion->coefficients.begin());
  }
  return camera;
}

// Also notes the images, so that no output replaces one.
std::optional<glm::ivec2> size_of_bop_image(const std::string& name, CameraReader& reader) {
  std::optional<glm::ivec2> size;
  for (const std::string kind : {"rgb", "gray", "depth"}) {
    for (const char* ending : {".png", ".jpg"}) {
      const Path path =
          reader.path.parent_path() / (kind + bop_sensor(reader.path)) / (name + ending);
      std::error_code ignored;
      if (!std::filesystem::is_regular_file(path, ignored)) continue;
      reader.context.photographs.push_back(path);
      if (!size) size = size_of_photograph(path);
    }
  }
  return size;
}

}  // namespace

bool is_bop(const Json& json) {
  if (!json.is_object()) return false;
  const std::vector<std::string> keys = json.keys();
  return !keys.empty() && is_image_id(keys[0]) && json.at(keys[0]).is_object();
}

void read_bop(const Json& json, CameraReader& reader) {
  reader.file.format = "BOP";
  reader.file.conventions =
      "world to camera in OpenCV's axes, in millimetres; the first pixel's centre is at 0";
  std::multimap<int, Json> images;
  for (const std::string& key : json.keys()) {
    if (!is_image_id(key)) json.at(key).fail("a key must be an image's id, a whole number");
    images.emplace(std::stoi(key), json.at(key));
  }
  reader.file.has_poses = std::ranges::any_of(images, [](const auto& image) {
    return image.second.has("cam_R_w2c") || image.second.has("cam_t_w2c");
  });
  // An image knows better than the sensor: some training images are cropped.
  std::optional<glm::ivec2> size;
  std::map<int, glm::ivec2> sizes;
  for (const auto& [id, image] : images) {
    if (const auto own = size_of_bop_image(fmt::format("{:06}", id), reader))
      size = sizes[id] = *own;
  }
  if (!size) size = size_of_bop_sensor(reader);

  for (const auto& entry : images) {
    const int id = entry.first;
    const Json& image = entry.second;
    reader.add_frame(image, {"cam_R_w2c", "cam_t_w2c"}, [&] {
      SceneCamera camera = image.has("cam_model") && !image.has("cam_K")
                               ? read_bop_model(image.at("cam_model"), reader)
                               : reader.calibrated(read_camera_matrix(image.at("cam_K")),
                                                   sizes.contains(id) ? sizes.at(id) : size);
      camera.name = fmt::format("{:06}", id);
      if (reader.file.has_poses) {
        camera.pose = pose_from_view_from_world(
            read_rotation_and_translation(image.at("cam_R_w2c"), image.at("cam_t_w2c")),
            Axes::opencv);
      }
      return camera;
    });
  }
}

}  // namespace rayster
