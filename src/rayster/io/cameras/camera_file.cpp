#include "rayster/io/cameras/camera_file.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "rayster/io/cameras/camera_checks.hpp"
#include "rayster/io/cameras/camera_json.hpp"
#include "rayster/io/cameras/camera_writer.hpp"
#include "rayster/io/cameras/formats/colmap.hpp"
#include "rayster/io/cameras/formats/formats.hpp"
#include "rayster/io/cameras/formats/trajectory.hpp"
#include "rayster/io/text/opencv_xml.hpp"
#include "rayster/io/text/ros_ini.hpp"
#include "rayster/io/text/text.hpp"
#include "rayster/io/text/yaml.hpp"

namespace rayster {

namespace {

struct DocumentFormat {
  bool (*recognises)(const Json&);
  void (*read)(const Json&, CameraReader&);
};

constexpr std::array<DocumentFormat, 8> document_formats{{
    {is_nerf, read_nerf},
    {is_nerfstudio_path, read_nerfstudio_path},
    {is_splatting, read_splatting},
    {is_open3d, read_open3d},
    {is_bop, read_bop},
    {is_threejs, read_threejs},
    {is_kalibr, read_kalibr},
    {is_calibration, read_calibration},
}};

const DocumentFormat* format_of(const Json& json) {
  const auto found = std::ranges::find_if(
      document_formats, [&](const DocumentFormat& format) { return format.recognises(json); });
  return found == document_formats.end() ? nullptr : &*found;
}

bool looks_like_our_own(const Json& json) {
  return json.is_list() || json.has("projection") || (json.is_object() && has_pose(json));
}

void read_own_cameras(const Json& json, CameraReader& reader) {
  reader.file.format = "rayster";
  reader.file.conventions = "each camera's own axes and pixel_center, or else OpenGL's and 0";
  const PoseNeeded pose = reader.options.poses ? PoseNeeded::no : PoseNeeded::yes;
  for (const Json& item : json.is_list() ? json.items() : std::vector{json}) {
    // A single camera is no trajectory, and its fault is better named.
    const Json::Names may_be_lost(pose_keys.begin(),
                                  json.is_list() ? pose_keys.end() : pose_keys.begin());
    reader.add_frame(item, may_be_lost, [&] { return read_camera(item, pose); });
  }
}

enum class Syntax { json, yaml, xml, ini, numbers };

// By the first line that is no comment.
Syntax syntax_of(std::string_view text) {
  while (!text.empty()) {
    text.remove_prefix(std::min(text.find_first_not_of(" \t\n"), text.size()));
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(line.size());
    if (line.empty() || line[0] == '#') continue;
    if (line[0] == '<') return Syntax::xml;
    if (line.starts_with("[image]") || line.starts_with("[externals]")) return Syntax::ini;
    if (line.starts_with("P0: ") && line.find('[') == std::string_view::npos)
      return Syntax::numbers;
    const std::vector<std::string_view> words = split_words(line.substr(0, 200), " \t,;");
    if (is_trajectory_header(line)) return Syntax::numbers;
    if (words.size() > 2 && (parse_number(words[0]) || spells_non_finite(words[0]))) {
      return Syntax::numbers;
    }
    const bool has_key =
        line.find(':') != std::string_view::npos && line.find_first_of("{[\"/") > line.find(':');
    return has_key || line[0] == '%' || line.starts_with("---") ? Syntax::yaml : Syntax::json;
  }
  return Syntax::json;
}

Json parse_document(std::string text, Syntax syntax, const std::string& file) {
  if (syntax == Syntax::xml) return parse_opencv_xml(text, file);
  if (syntax == Syntax::ini) return parse_ros_ini(text, file);
  if (syntax == Syntax::yaml) return parse_yaml(std::move(text), file);
  return Json::parse(std::move(text), file, RepeatedKeys::refused, NonFinite::null);
}

void read_lensless(CameraReader& reader) {
  reader.file.has_lens = false;
  read_trajectory({.lens = Perspective{1, unsaid_near}}, reader);
}

void read_document(CameraReader& reader) {
  const std::string file = reader.path.string();
  std::string text = decode_text(reader.context.read(reader.path), file);
  const Syntax syntax = syntax_of(text);
  if (syntax == Syntax::numbers) {
    if (!read_matrix_text(text, reader)) read_lensless(reader);
    return;
  }
  const Json json = parse_document(std::move(text), syntax, file);
  if (const DocumentFormat* format = format_of(json)) return format->read(json, reader);
  if (syntax != Syntax::json && !looks_like_our_own(json)) {
    json.fail(
        "it holds no camera: no camera_matrix or K as in OpenCV and ROS, and no cam0 as in Kalibr");
  }
  read_own_cameras(json, reader);
}

void read_camera_folder(CameraReader& reader) {
  if (read_colmap_folder(reader)) return;
  const Path folder = reader.path;
  for (const char* name :
       {"transforms.json", "transforms_train.json", "scene_camera.json", "cameras.json"}) {
    reader.path = entry_named(folder, name);
    if (!reader.path.empty()) return read_document(reader);
  }
  reader.path = folder;
  if (has_pose_files(folder)) return read_lensless(reader);
  throw input_error(
      "{}: the folder holds no transforms.json, transforms_train.json, scene_camera.json or "
      "cameras.json, and no COLMAP model: cameras.bin with images.bin, or cameras.txt with "
      "images.txt",
      folder.string());
}

CameraFile read_camera_file(const Path& path, const CameraFileOptions& options,
                            ImportContext& context) {
  CameraReader reader(path, options, context);
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored)) {
    read_camera_folder(reader);
  } else if (!read_colmap_part(reader)) {
    read_document(reader);
  }
  return reader.finish();
}

bool share_a_lens(const std::vector<SceneCamera>& cameras) {
  const auto lens_of = [](const SceneCamera& camera) {
    return encode_camera({.lens = camera.lens, .distortion = camera.distortion});
  };
  const std::string first = lens_of(cameras[0]);
  return std::ranges::all_of(cameras,
                             [&](const SceneCamera& one) { return lens_of(one) == first; });
}

}  // namespace

std::vector<SceneCamera> load_cameras(const Path& path, const CameraFileOptions& options,
                                      ImportContext& context) {
  CameraFile file = read_camera_file(path, options, context);
  const std::string name = path.string();
  if (!file.has_lens) {
    throw input_error("{}: it holds poses and no lens; give it as `poses`, beside a calibration",
                      name);
  }
  if (!file.has_size) {
    throw input_error("{}: no file says what image size it was calibrated at; give that as `size`",
                      name);
  }
  if (options.world == CameraWorld::original) {
    if (options.poses || !file.cameras[0].original_pose) {
      context.warn(
          fmt::format("{}: there is no applied_transform to undo, so the poses stay as saved",
                      options.poses.value_or(path).string()));
    }
    for (SceneCamera& camera : file.cameras) {
      camera.pose = std::exchange(camera.original_pose, std::nullopt).value_or(camera.pose);
    }
  }
  if (options.poses) {
    if (!share_a_lens(file.cameras)) {
      context.warn(
          fmt::format("{}: its cameras have different lenses, and the poses get the first", name));
    }
    return cameras_along(*options.poses, file.cameras[0], context);
  }
  if (!file.has_poses) {
    context.warn(fmt::format(
        "{}: it holds no pose in a world, so its camera stands at the origin and looks along +z, "
        "with y down; `poses` gives it a trajectory",
        name));
  }
  return std::move(file.cameras);
}

std::vector<SceneCamera> load_cameras(const Path& path, const CameraFileOptions& options) {
  ImportContext context;
  if (options.warn) context.warn = options.warn;
  return load_cameras(path, options, context);
}

CameraFile describe_camera_file(const Path& path, ImportContext& context) {
  return read_camera_file(path, {}, context);
}

std::vector<SceneCamera> cameras_along(const Path& poses, const SceneCamera& lens,
                                       ImportContext& context) {
  const CameraFileOptions options;
  CameraReader reader(poses, options, context);
  read_trajectory(lens, reader);
  return reader.finish().cameras;
}

bool is_camera_file(const Path& path) {
  std::error_code error;
  if (std::filesystem::is_directory(path, error)) return true;
  const std::string ending = ending_of(path);
  for (const char* known :
       {".yml", ".yaml", ".xml", ".txt", ".log", ".ini", ".csv", ".tum", ".kitti"}) {
    if (ending == known) return true;
  }
  if (ending == ".bin") return is_colmap_part(path);
  // Under any other name, only a small file is worth reading twice.
  if (ending != ".json" && std::filesystem::file_size(path, error) > 65'536) return false;
  try {
    std::string text = decode_text(read_file(path), "");
    const Syntax syntax = syntax_of(text);
    const Json json = parse_document(std::move(text), syntax, "");
    return !json.has("objects") && (format_of(json) != nullptr || looks_like_our_own(json));
  } catch (const InputError&) {
    return false;  // the reader of scenes says what is wrong with it
  }
}

}  // namespace rayster
