// Both forms hold the same fields in the same order, so one reader takes them from either.
#include "rayster/io/cameras/formats/colmap.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <utility>

#include "rayster/base/limits.hpp"
#include "rayster/io/cameras/camera_checks.hpp"
#include "rayster/io/cameras/formats/colmap_lens.hpp"
#include "rayster/io/cameras/matrix_json.hpp"
#include "rayster/io/text/text.hpp"

namespace rayster {

namespace {

// A pose in OpenCV's axes. Nothing if it is not finite.
using ColmapPose = std::optional<glm::dmat4>;

ColmapPose read_colmap_pose(ColmapFields& fields) {
  std::vector<double> n;
  for (const char* what : {"QW", "QX", "QY", "QZ", "TX", "TY", "TZ"}) {
    n.push_back(fields.any_number(what));
  }
  if (!std::ranges::all_of(n, [](double value) { return std::isfinite(value); })) return {};
  return rigid_matrix(glm::dquat(n[0], n[1], n[2], n[3]), {n[4], n[5], n[6]});
}

// A camera's id; nothing for another kind of sensor.
std::optional<std::uint64_t> read_colmap_sensor(ColmapFields& fields) {
  const bool camera = fields.name("SENSOR_TYPE", {"CAMERA", "IMU"}) == "CAMERA";
  const std::uint64_t id = fields.integer("SENSOR_ID", 4, UINT32_MAX);
  return camera ? std::optional(id) : std::nullopt;
}

// Each image's view_from_world, as COLMAP composes it from its rig and its frame.
std::map<std::uint64_t, ColmapPose> read_rig_poses(const Path& rigs, const Path& frames,
                                                   ImportContext& context) {
  std::map<std::pair<std::uint64_t, std::uint64_t>, ColmapPose> camera_from_rig;
  for_each_colmap_record(rigs, "RIG_ID", context, [&](ColmapFields& fields, std::uint64_t rig) {
    const std::uint64_t sensors = fields.integer("NUM_SENSORS", 4, UINT32_MAX);
    for (std::uint64_t i = 0; i < sensors; ++i) {
      const std::optional<std::uint64_t> camera = read_colmap_sensor(fields);
      ColmapPose pose = glm::dmat4(1);  // the first is the reference
      if (i > 0)
        pose = fields.integer("HAS_POSE", 1, 1) == 1 ? read_colmap_pose(fields) : std::nullopt;
      if (camera) camera_from_rig[{rig, *camera}] = pose;
    }
    fields.end_record();
    return true;
  });
  std::map<std::uint64_t, ColmapPose> poses;
  for_each_colmap_record(frames, "FRAME_ID", context, [&](ColmapFields& fields, std::uint64_t) {
    const std::uint64_t rig = fields.integer("RIG_ID", 4, UINT32_MAX);
    const ColmapPose rig_from_world = read_colmap_pose(fields);
    for (std::uint64_t left = fields.integer("NUM_DATA_IDS", 4, UINT32_MAX); left > 0; --left) {
      const std::optional<std::uint64_t> camera = read_colmap_sensor(fields);
      const std::uint64_t image = fields.integer("DATA_ID", 8, INT64_MAX);
      if (!camera) continue;
      const auto mount = camera_from_rig.find({rig, *camera});
      if (mount == camera_from_rig.end()) {
        fields.fail(
            fmt::format("{} has no rig {} with camera {}", rigs.filename().string(), rig, *camera));
      }
      if (mount->second)
        poses[image] = rig_from_world ? *mount->second * *rig_from_world : ColmapPose();
    }
    fields.end_record();
    return true;
  });
  return poses;
}

// The text form may be rounded to six digits.
bool poses_agree(const ColmapPose& a, const ColmapPose& b) {
  if (!a || !b) return !a && !b;
  for (int i = 0; i < 4; ++i) {
    if (glm::distance((*a)[i], (*b)[i]) > 1e-4 * glm::length((*a)[i])) return false;
  }
  return true;
}

struct ColmapImage {
  SceneCamera camera;
  std::string lost_at;  // its place, if its pose is not finite
};

void read_colmap(const Path& cameras, const Path& images, CameraReader& reader) {
  ImportContext& context = reader.context;
  const std::string ending = ending_of(images);
  reader.file.format = ending == ".bin" ? "COLMAP binary" : "COLMAP text";
  reader.file.conventions =
      "world to camera in OpenCV's axes; the first pixel's centre is at 0.5; sorted by name";
  const ColmapLenses lenses(cameras, context);
  const Path rigs = entry_named(images.parent_path(), "rigs" + ending);
  const Path frames = entry_named(images.parent_path(), "frames" + ending);
  std::map<std::uint64_t, ColmapPose> rig_poses;
  if (!rigs.empty() && !frames.empty()) rig_poses = read_rig_poses(rigs, frames, context);

  std::vector<ColmapImage> posed;
  bool warned = false;
  for_each_colmap_record(images, "IMAGE_ID", context, [&](ColmapFields& fields, std::uint64_t id) {
    ColmapPose pose = read_colmap_pose(fields);
    if (rig_poses.contains(id) && !poses_agree(pose, rig_poses.at(id))) {
      pose = rig_poses.at(id);
      if (!std::exchange(warned, true)) {
        context.warn(
            fmt::format("{}: {} gives this image another pose, which is taken, as COLMAP does",
                        fields.place(), frames.filename().string()));
      }
    }
    ColmapImage image{lenses.at(fields.integer("CAMERA_ID", 4, UINT32_MAX), fields)};
    if (pose) image.camera.pose = pose_from_view_from_world(*pose, Axes::opencv);
    check_camera(image.camera);
    const std::string place = pose ? "" : fields.place(), photograph = fields.end_image();
    if (!pose) image.lost_at = fmt::format("{}: {}", place, photograph);
    image.camera.name = name_from_photograph(photograph);
    posed.push_back(std::move(image));
    // A project has images/ beside colmap/sparse/0/, sparse/0/, sparse/ or the model's own files.
    for (const char* folder : {"../../../images", "../../images", "../images", "images"}) {
      context.photographs.push_back(images.parent_path() / folder / forward_slashes(photograph));
    }
    return posed.size() <= limits::cameras;
  });
  if (posed.empty()) throw input_error("{}: the file lists nothing", images.string());
  // Neither the ids nor the order in the file mean anything, and the two forms differ in it.
  std::ranges::stable_sort(
      posed, {}, [](const ColmapImage& image) -> const std::string& { return image.camera.name; });
  for (ColmapImage& image : posed) {
    image.lost_at.empty() ? reader.add(std::move(image.camera)) : reader.lose(image.lost_at);
  }
}

// Its cameras and its images.
std::optional<std::pair<Path, Path>> colmap_model_in(const Path& folder) {
  for (const std::string ending : {".bin", ".txt"}) {  // COLMAP too prefers the binary files
    const Path cameras = entry_named(folder, "cameras" + ending);
    const Path images = entry_named(folder, "images" + ending);
    if (!cameras.empty() && !images.empty()) return std::pair(cameras, images);
  }
  return std::nullopt;
}

// The mapper starts a new model whenever it loses track, and the first need not be the largest.
void warn_of_other_models(const Path& taken, const Warn& warn) {
  std::vector<std::string> others;
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator(taken.parent_path(), error)) {
    const std::string name = entry.path().filename().string();
    if (name != "0" && colmap_model_in(entry.path())) others.push_back(name);
  }
  if (others.empty()) return;
  std::ranges::sort(others, naturally_before);
  warn(fmt::format("{}: this is taken of several models; name another's folder for that one: {}",
                   taken.string(), fmt::join(others, ", ")));
}

}  // namespace

bool is_colmap_part(const Path& path) {
  const std::string stem = lower_case(path.stem().string()), ending = ending_of(path);
  return (stem == "cameras" || stem == "images") && (ending == ".txt" || ending == ".bin");
}

bool read_colmap_part(CameraReader& reader) {
  const Path& path = reader.path;
  if (!is_colmap_part(path)) return false;
  const auto part = [&](const std::string& stem) {
    if (stem == lower_case(path.stem().string())) return path;
    const Path found = entry_named(path.parent_path(), stem + ending_of(path));
    return found.empty() ? path.parent_path() / (stem + ending_of(path)) : found;
  };
  read_colmap(part("cameras"), part("images"), reader);
  return true;
}

bool read_colmap_folder(CameraReader& reader) {
  for (const std::string_view inner : {"", "sparse/0", "sparse", "0"}) {
    const auto model = colmap_model_in(reader.path / inner);
    if (!model) continue;
    if (inner.ends_with('0')) warn_of_other_models(reader.path / inner, reader.context.warn);
    read_colmap(model->first, model->second, reader);
    return true;
  }
  return false;
}

}  // namespace rayster
