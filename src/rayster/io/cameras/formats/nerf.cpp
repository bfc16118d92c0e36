#include <algorithm>
#include <cmath>

#include <glm/matrix.hpp>

#include "rayster/base/limits.hpp"
#include "rayster/io/cameras/camera_checks.hpp"
#include "rayster/io/cameras/formats/formats.hpp"
#include "rayster/io/cameras/formats/nerf_lens.hpp"
#include "rayster/io/cameras/matrix_json.hpp"
#include "rayster/io/text/text.hpp"

namespace rayster {

namespace {

// NeRF's own files leave the ending off their photographs' names.
std::optional<Path> find_photograph(const Json& frame, const Path& folder) {
  const std::optional<Json> name = frame.find("file_path");
  if (!name) return std::nullopt;
  for (const char* ending : {"", ".png", ".jpg"}) {
    const Path path = folder / (forward_slashes(name->text()) + ending);
    std::error_code ignored;
    if (std::filesystem::is_regular_file(path, ignored)) return path;
  }
  return std::nullopt;
}

// NeRF's own files state no size.
std::optional<glm::ivec2> read_nerf_size(const NerfFrame& frame,
                                         const std::optional<Path>& photograph) {
  const std::optional<Json> width = frame.find("w"), height = frame.find("h");
  if (!width && !height) return photograph ? size_of_photograph(*photograph) : std::nullopt;
  if (!width || !height) frame.own.fail("give both w and h, or neither");
  return glm::ivec2(width->integer(1, limits::image_side), height->integer(1, limits::image_side));
}

// The rows of world_from_view, in OpenGL's axes.
glm::dmat4 read_nerf_matrix(const Json& json) {
  const std::vector<Json> rows = json.items();
  if (rows.size() != 3 && rows.size() != 4) json.fail("expected 3 or 4 rows of 4 numbers");
  for (const Json& row : rows) row.numbers(4);
  return read_row_major(json);
}

// Without a rolling shutter, instant-ngp sees all of a frame from where it starts.
const char* nerf_pose_key(const Json& frame) {
  return frame.has("transform_matrix_start") && !frame.has("transform_matrix")
             ? "transform_matrix_start"
             : "transform_matrix";
}

// Nerfstudio saves applied_scale * (applied_transform * point).
std::optional<Pose> read_original_pose(const Json& file, glm::dmat4 saved, CameraWorld world) {
  if (!file.has("applied_transform") && !file.has("applied_scale")) return std::nullopt;
  try {
    saved[3] = {glm::dvec3(saved[3]) / file.number_or("applied_scale", 1), saved[3].w};
    if (const auto applied = file.find("applied_transform")) {
      saved = glm::inverse(read_nerf_matrix(*applied)) * saved;
    }
    const SceneCamera camera{.pose = pose_from_world_from_view(without_scale(saved)),
                             .lens = Perspective{1, 1}};
    check_camera(camera);
    return camera.pose;
  } catch (const InputError&) {
    if (world == CameraWorld::original) throw;
  } catch (const CameraError& error) {
    if (world == CameraWorld::original) {
      file.fail(fmt::format("with applied_transform undone, {}", error.what()));
    }
  }
  return std::nullopt;  // nobody asked for it
}

// The first key that changes the rays, and has two values.
std::optional<Json> disputed_key(const NerfFrame& frame) {
  for (const char* key : {"fl_x",
                          "fl_y",
                          "cx",
                          "cy",
                          "w",
                          "h",
                          "k1",
                          "k2",
                          "k3",
                          "k4",
                          "p1",
                          "p2",
                          "distortion_params",
                          "camera_angle_x",
                          "camera_angle_y",
                          "x_fov",
                          "y_fov",
                          "camera_model",
                          "is_fisheye",
                          "latlong"}) {
    std::optional<Json> own = frame.own.find(key), shared = frame.file.find(key);
    if (own && shared && !own->equals(*shared)) return own;
  }
  // Nerfstudio knows no angles, so it keeps the top's focal length.
  for (const char* key : {"x_fov", "camera_angle_x"}) {
    if (frame.own.has(key) && !frame.own.has("fl_x") && !frame.file.has(key) &&
        frame.file.has("fl_x")) {
      return frame.own.at(key);
    }
  }
  return std::nullopt;
}

SceneCamera read_nerf_camera(const NerfFrame& frame, CameraReader& reader) {
  const std::optional<Path> photograph = find_photograph(frame.own, reader.path.parent_path());
  if (photograph) reader.context.photographs.push_back(*photograph);
  const std::optional<glm::ivec2> size = read_nerf_size(frame, photograph);
  SceneCamera camera = read_nerf_lens(frame, size);
  const glm::dmat4 matrix = read_nerf_matrix(frame.own.at(nerf_pose_key(frame.own)));
  // A camera that was scaled in Blender comes out scaled, and sees the same.
  camera.pose = pose_from_world_from_view(without_scale(matrix));
  camera.original_pose = read_original_pose(frame.file, matrix, reader.options.world);
  if (const auto path = frame.own.find("file_path"))
    camera.name = name_from_photograph(path->text());
  return camera;
}

}  // namespace

bool is_nerf(const Json& json) {
  // A calibration may count its frames.
  if (json.has("frames") && json.at("frames").is_number()) return !is_calibration(json);
  return json.has("frames") || json.has("test_frames");
}

void read_nerf(const Json& json, CameraReader& reader) {
  reader.file.format = "NeRF";
  reader.file.conventions = "camera to world in OpenGL's axes; the first pixel's centre is at 0.5";
  if (json.has("applied_transform")) reader.file.conventions += "; applied_transform is not undone";
  std::vector<Json> frames;
  for (const char* key : {"frames", "test_frames"}) {
    if (json.has(key)) std::ranges::copy(json.at(key).items(), std::back_inserter(frames));
  }
  if (frames.empty()) json.at("frames").fail("the list holds no frame");
  if (json.has("camera_model") && json.at("camera_model").is_text() &&
      json.at("camera_model").text().find("FISHEYE") == std::string::npos &&
      is_switched_on({json, json}, "is_fisheye")) {
    reader.context.warn(
        fmt::format("{}: camera_model disagrees and is taken, as in Nerfstudio; instant-ngp would "
                    "see a fisheye",
                    json.at("is_fisheye").where()));
  }
  bool warned = false;
  for (const Json& own : frames) {
    reader.add_frame(own, {nerf_pose_key(own)}, [&] {
      return read_nerf_camera({own, json}, reader);
    });
    if (const auto key = warned ? std::nullopt : disputed_key({own, json})) {
      reader.context.warn(fmt::format(
          "{}: the top of the file disagrees; a frame's own value is taken, as in instant-ngp, and "
          "Nerfstudio would take the top's",
          key->where()));
      warned = true;
    }
  }
}

}  // namespace rayster
