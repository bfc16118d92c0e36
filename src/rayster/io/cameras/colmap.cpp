// Both forms hold the same fields in the same order, so one reader takes them from either.
#include "rayster/io/cameras/colmap.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <glm/gtc/quaternion.hpp>

#include "rayster/base/limits.hpp"
#include "rayster/io/cameras/camera_checks.hpp"
#include "rayster/io/cameras/colmap_fields.hpp"
#include "rayster/io/text/text.hpp"

namespace rayster {

namespace {

struct ColmapModel {
  std::string_view name;
  int focal_lengths = 0;  // 0 if the model is not supported
  int coefficients = 0;   // they follow cx and cy, and start the list that OpenCV has
  DistortionModel distortion = DistortionModel::opencv;
};

// By their ids.
constexpr std::array<ColmapModel, 18> colmap_models{{
    {"SIMPLE_PINHOLE", 1, 0},
    {"PINHOLE", 2, 0},
    {"SIMPLE_RADIAL", 1, 1},
    {"RADIAL", 1, 2},
    {"OPENCV", 2, 4},
    {"OPENCV_FISHEYE", 2, 4, DistortionModel::fisheye},
    {"FULL_OPENCV", 2, 8},
    {"FOV"},
    {"SIMPLE_RADIAL_FISHEYE", 1, 1, DistortionModel::fisheye},
    {"RADIAL_FISHEYE", 1, 2, DistortionModel::fisheye},
    {"THIN_PRISM_FISHEYE"},
    {"RAD_TAN_THIN_PRISM_FISHEYE"},
    {"SIMPLE_DIVISION"},
    {"DIVISION"},
    {"SIMPLE_FISHEYE", 1, 0, DistortionModel::fisheye},
    {"FISHEYE", 2, 0, DistortionModel::fisheye},
    {"EUCM"},
    {"EQUIRECTANGULAR"},
}};

const ColmapModel& read_colmap_model(ColmapFields& fields) {
  std::vector<std::string_view> all, supported;
  for (const ColmapModel& model : colmap_models) {
    all.push_back(model.name);
    if (model.focal_lengths > 0) supported.push_back(model.name);
  }
  const std::string name = fields.model_name(all);
  if (std::ranges::find(supported, name) == supported.end()) {
    fields.fail(fmt::format("the camera model {} is not supported; these are: {}", name,
                            fmt::join(supported, ", ")));
  }
  return *std::ranges::find(colmap_models, name, &ColmapModel::name);
}

// A camera without its pose.
SceneCamera read_colmap_lens(ColmapFields& fields, double z_near) {
  const ColmapModel& model = read_colmap_model(fields);
  Intrinsics lens{.z_near = z_near, .pixel_center = 0.5};
  lens.width = static_cast<int>(fields.integer("the width", 8, limits::image_side));
  lens.height = static_cast<int>(fields.integer("the height", 8, limits::image_side));
  lens.fx = fields.number("the focal length");
  lens.fy = model.focal_lengths == 2 ? fields.number("fy") : lens.fx;
  lens.cx = fields.number("cx");
  lens.cy = fields.number("cy");
  Distortion distortion{model.distortion};
  for (int i = 0; i < model.coefficients; ++i) {
    distortion.coefficients.at(i) = fields.number("a distortion coefficient");
  }
  fields.end_camera();
  return {.lens = lens, .distortion = distortion, .plane_from_scene = true};
}

// The file holds view_from_world, in OpenCV's axes.
Pose read_colmap_pose(ColmapFields& fields) {
  glm::dquat rotation{};
  rotation.w = fields.number("QW");
  rotation.x = fields.number("QX");
  rotation.y = fields.number("QY");
  rotation.z = fields.number("QZ");
  const double length = glm::length(rotation);
  if (!(length > 1e-9 && length < 1e9)) fields.fail("the quaternion is no rotation");
  glm::dmat4 matrix = glm::mat4_cast(rotation / length);
  matrix[3].x = fields.number("TX");
  matrix[3].y = fields.number("TY");
  matrix[3].z = fields.number("TZ");
  return pose_from_view_from_world(matrix, Axes::opencv);
}

// Calls `read` for each record, with the record's id.
template <typename Read>
void for_each_record(const Path& path, const char* id_name, ImportContext& context, Read read) {
  const std::unique_ptr<ColmapFields> fields = open_colmap_fields(path, context.read(path));
  std::set<std::uint64_t> ids;
  try {
    while (fields->next_record()) {
      const std::uint64_t id = fields->integer(id_name, 4, UINT32_MAX);
      if (!ids.insert(id).second) fields->fail(fmt::format("{} {} stands twice", id_name, id));
      read(*fields, id);
    }
  } catch (const CameraError& error) {
    fields->fail(error.what());
  }
  if (ids.empty()) throw input_error("{}: the file lists nothing", path.string());
  if (const std::uint64_t stated = fields->stated_count().value_or(0); stated > ids.size()) {
    context.warn(fmt::format("{}: its header counts {} and it lists {}; was it cut short?",
                             path.string(), stated, ids.size()));
  }
}

}  // namespace

std::vector<SceneCamera> read_colmap(const Path& cameras, const Path& images,
                                     ImportContext& context) {
  std::map<std::uint64_t, SceneCamera> lenses;
  for_each_record(cameras, "CAMERA_ID", context, [&](ColmapFields& fields, std::uint64_t id) {
    settle_camera(lenses[id] = read_colmap_lens(fields, unsaid_near));
  });

  std::vector<SceneCamera> posed;
  for_each_record(images, "IMAGE_ID", context, [&](ColmapFields& fields, std::uint64_t /*id*/) {
    const Pose pose = read_colmap_pose(fields);
    const std::uint64_t lens = fields.integer("CAMERA_ID", 4, UINT32_MAX);
    if (!lenses.contains(lens)) {
      fields.fail(fmt::format("camera {} is not in {}", lens, cameras.filename().string()));
    }
    SceneCamera& camera = posed.emplace_back(lenses.at(lens));
    camera.pose = pose;
    settle_camera(camera);
    const std::string photograph = fields.end_image();
    camera.name = name_from_photograph(photograph);
    // A project has images/ beside colmap/sparse/0/, sparse/0/, sparse/ or the model's own files.
    for (const char* folder : {"../../../images", "../../images", "../images", "images"}) {
      context.photographs.push_back(images.parent_path() / folder / forward_slashes(photograph));
    }
  });
  // Neither the ids nor the order in the file mean anything, and the two forms differ in it.
  std::ranges::stable_sort(posed, {}, &SceneCamera::name);
  return posed;
}

}  // namespace rayster
