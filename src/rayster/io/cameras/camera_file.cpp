// Tells the kinds of camera file apart.
#include "rayster/io/cameras/camera_json.hpp"
#include "rayster/io/cameras/colmap.hpp"
#include "rayster/io/cameras/nerf.hpp"
#include "rayster/io/import.hpp"
#include "rayster/io/text/text.hpp"

namespace rayster {

namespace {

// In any letter case. Empty if there is none.
Path entry_named(const Path& folder, const std::string& name) {
  std::error_code error;
  if (std::filesystem::exists(folder / name, error)) return folder / name;
  for (const auto& entry : std::filesystem::directory_iterator(folder / ".", error)) {
    if (lower_case(entry.path().filename().string()) == name) {
      return folder / entry.path().filename();
    }
  }
  return {};
}

std::vector<SceneCamera> load_camera_json(const Path& path, ImportContext& context) {
  const Json json = Json::parse(context.read(path), path.string());
  if (!json.is_list() && json.find("frames")) {
    return read_nerf(json, path.parent_path(), context);
  }
  std::vector<SceneCamera> cameras;
  for (const Json& item : json.is_list() ? json.items() : std::vector{json}) {
    cameras.push_back(read_camera(item));
  }
  if (cameras.empty()) json.fail("the list holds no camera");
  return cameras;
}

std::vector<SceneCamera> load_camera_folder(const Path& folder, ImportContext& context) {
  for (const Path& model : {folder, folder / "sparse" / "0", folder / "sparse", folder / "0"}) {
    for (const std::string ending : {".bin", ".txt"}) {  // COLMAP too prefers the binary files
      const Path cameras = entry_named(model, "cameras" + ending);
      const Path images = entry_named(model, "images" + ending);
      if (!cameras.empty() && !images.empty()) return read_colmap(cameras, images, context);
    }
  }
  if (const Path nerf = entry_named(folder, "transforms.json"); !nerf.empty()) {
    return load_camera_json(nerf, context);
  }
  throw input_error(
      "{}: the folder holds no transforms.json and no COLMAP model: cameras.bin with images.bin, "
      "or cameras.txt with images.txt",
      folder.string());
}

std::vector<SceneCamera> load_camera_path(const Path& path, ImportContext& context) {
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored)) {
    return load_camera_folder(path, context);
  }
  const std::string stem = lower_case(path.stem().string());
  const std::string ending = ending_of(path);
  if ((stem != "cameras" && stem != "images") || (ending != ".txt" && ending != ".bin")) {
    return load_camera_json(path, context);
  }
  const auto part = [&](const std::string& name) {
    if (name == stem) return path;
    const Path found = entry_named(path.parent_path(), name + ending);
    return found.empty() ? path.parent_path() / (name + ending) : found;
  };
  return read_colmap(part("cameras"), part("images"), context);
}

}  // namespace

std::vector<SceneCamera> load_cameras(const Path& path, const Box& bounds, ImportContext& context) {
  std::vector<SceneCamera> cameras = load_camera_path(path, context);
  for (SceneCamera& camera : cameras) camera = with_scene_planes(camera, bounds);
  return cameras;
}

std::vector<SceneCamera> load_cameras(const Path& path, const CameraFileOptions& options) {
  ImportContext context;
  if (options.warn) context.warn = options.warn;
  return load_camera_path(path, context);
}

}  // namespace rayster
