#include "rayster/io/cameras/formats/colmap_lens.hpp"

#include <algorithm>
#include <array>

#include "rayster/base/limits.hpp"
#include "rayster/io/cameras/camera_checks.hpp"

namespace rayster {

namespace {

struct ColmapModel {
  std::string_view name;
  int focal_lengths = 0;
  int coefficients = 0;  // they follow cx and cy, and start the list that the distortion model has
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
    {"FOV", 2, 1, DistortionModel::fov},
    {"SIMPLE_RADIAL_FISHEYE", 1, 1, DistortionModel::fisheye},
    {"RADIAL_FISHEYE", 1, 2, DistortionModel::fisheye},
    {"THIN_PRISM_FISHEYE", 2, 8, DistortionModel::thin_prism_fisheye},
    {"RAD_TAN_THIN_PRISM_FISHEYE", 2, 12, DistortionModel::fisheye624},
    {"SIMPLE_DIVISION", 1, 1, DistortionModel::division},
    {"DIVISION", 2, 1, DistortionModel::division},
    {"SIMPLE_FISHEYE", 1, 0, DistortionModel::fisheye},
    {"FISHEYE", 2, 0, DistortionModel::fisheye},
    {"EUCM", 2, 2, DistortionModel::eucm},
    {"EQUIRECTANGULAR", 0, 0, DistortionModel::equirectangular},
}};

SceneCamera read_colmap_lens(const ColmapModel& model, ColmapFields& fields) {
  Intrinsics lens{.z_near = unsaid_near, .pixel_center = 0.5};
  lens.width = static_cast<int>(fields.integer("the width", 8, limits::image_side));
  lens.height = static_cast<int>(fields.integer("the height", 8, limits::image_side));
  if (model.distortion == DistortionModel::equirectangular) {  // its parameters repeat the size
    fields.number("w");
    fields.number("h");
    lens = whole_sphere({lens.width, lens.height}, unsaid_near);
  } else {
    lens.fx = fields.number("the focal length");
    lens.fy = model.focal_lengths == 2 ? fields.number("fy") : lens.fx;
    lens.cx = fields.number("cx");
    lens.cy = fields.number("cy");
  }
  Distortion distortion{model.distortion};
  for (int i = 0; i < model.coefficients; ++i) {
    distortion.coefficients.at(i) = fields.number("a distortion coefficient");
  }
  fields.end_record();
  SceneCamera camera{.lens = lens, .distortion = distortion, .plane_from_scene = true};
  settle_camera(camera);
  camera.image_size = image_size_of(camera);
  return camera;
}

}  // namespace

ColmapLenses::ColmapLenses(const Path& path, ImportContext& context)
    : name_(path.filename().string()) {
  const bool binary = ending_of(path) == ".bin";
  std::vector<std::string_view> names;
  names.reserve(std::size(colmap_models));
  for (const ColmapModel& model : colmap_models) names.push_back(model.name);
  const std::size_t count = for_each_colmap_record(
      path, "CAMERA_ID", context, [&](ColmapFields& fields, std::uint64_t id) {
        try {
          const std::string name = fields.name("the camera model", names);
          const auto model = std::ranges::find(colmap_models, name, &ColmapModel::name);
          if (model != colmap_models.end()) {
            lenses_[id] = read_colmap_lens(*model, fields);
            return true;
          }
          faults_[id] = fmt::format("{}: the camera model {} is not supported; these are: {}",
                                    fields.place(), name, fmt::join(names, ", "));
          if (binary) unread_ = faults_[id];  // nothing says where its parameters end
        } catch (const CameraError& error) {
          faults_[id] = fmt::format("{}: {}", fields.place(), error.what());
        } catch (const InputError& error) {
          if (binary) throw;
          faults_[id] = error.what();
        }
        return unread_.empty();
      });
  if (count == 0) throw input_error("{}: the file lists nothing", path.string());
}

const SceneCamera& ColmapLenses::at(std::uint64_t id, const ColmapFields& asker) const {
  if (lenses_.contains(id)) return lenses_.at(id);
  if (faults_.contains(id)) throw InputError(faults_.at(id));
  if (!unread_.empty()) throw InputError(unread_);
  asker.fail(fmt::format("camera {} is not in {}", id, name_));
}

}  // namespace rayster
