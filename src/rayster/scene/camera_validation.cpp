// All that a caller or a file could get wrong about a SceneCamera.
#include <cmath>
#include <numbers>

#include <glm/geometric.hpp>
#include <glm/matrix.hpp>

#include "rayster/base/error.hpp"
#include "rayster/base/limits.hpp"
#include "rayster/scene/scene_camera.hpp"

namespace rayster {

namespace {

void camera_needs(bool condition, const char* otherwise) {
  if (!condition) throw CameraError(otherwise);
}

void check_camera_pose(const Pose& pose) {
  camera_needs(!glm::any(glm::isnan(pose.eye)), "the eye is not finite");
  if (largest(glm::abs(pose.eye)) > limits::coordinate) {
    throw CameraError(
        fmt::format("the eye is beyond the largest coordinate, {:g}", limits::coordinate));
  }
  const glm::dmat3 error =
      glm::transpose(pose.world_from_view) * pose.world_from_view - glm::dmat3(1);
  // Enough for a rotation that was computed in floats.
  camera_needs(glm::length(error[0]) + glm::length(error[1]) + glm::length(error[2]) <= 1e-5,
               "the pose's axes must be finite, of unit length and at right angles");
}

void check_camera_size(glm::ivec2 size) {
  if (std::min(size.x, size.y) < 1 || std::max(size.x, size.y) > limits::image_side) {
    throw CameraError(fmt::format("an image's sides must be from 1 to {}, not {} by {}",
                                  limits::image_side, size.x, size.y));
  }
  if (static_cast<std::size_t>(size.x) * size.y > limits::image_pixels) {
    throw CameraError(fmt::format("an image holds at most {} pixels", limits::image_pixels));
  }
}

void check_distortion(const Distortion& distortion) {
  const auto index = static_cast<std::size_t>(distortion.model);
  camera_needs(index < distortion_names().size(), "there is no such distortion model");
  const DistortionNames& names = distortion_names()[index];
  const auto& c = distortion.coefficients;
  for (std::size_t i = 0; i < c.size(); ++i) {
    if (!(std::abs(c[i]) <= 1e9)) {
      throw CameraError(fmt::format("{:g} is no lens's distortion coefficient", c[i]));
    }
    if (i >= names.coefficients.size() && c[i] != 0) {
      throw CameraError(fmt::format("the distortion model {} has only {} coefficients", names.model,
                                    names.coefficients.size()));
    }
  }
  constexpr double quarter_turn = std::numbers::pi / 2;
  camera_needs(std::abs(c[12]) < quarter_turn && std::abs(c[13]) < quarter_turn,
               "a sensor's tilt is in radians, and less than a right angle");
  if (distortion.model == DistortionModel::fov) {
    camera_needs(std::abs(c[0]) < 2 * quarter_turn, "omega is in radians, and less than pi");
  } else if (distortion.model == DistortionModel::eucm) {
    camera_needs(c[0] >= 0 && c[0] <= 1 && c[1] > 0, "alpha must be from 0 to 1, and beta above 0");
  } else if (distortion.model == DistortionModel::double_sphere) {
    camera_needs(c[0] > -1 && c[1] >= 0 && c[1] <= 1, "xi must be above -1, and alpha from 0 to 1");
  } else if (distortion.model == DistortionModel::omni) {
    camera_needs(c[0] > -1, "xi must be above -1");
  }
}

}  // namespace

void check_camera(const SceneCamera& camera) {
  check_camera_pose(camera.pose);
  make_projection(camera.lens, 1);
  if (camera.image_size) check_camera_size(*camera.image_size);
  if (const auto* lens = std::get_if<Intrinsics>(&camera.lens)) {
    check_camera_size({lens->width, lens->height});
    camera_needs(lens->pixel_center == 0 || lens->pixel_center == 0.5,
                 "pixel_center must be 0 or 0.5");
  } else {
    camera_needs(!camera.distortion, "distortion needs intrinsics");
  }
  if (camera.distortion) check_distortion(*camera.distortion);
  for (const double length : {camera.aperture, camera.focus_distance}) {
    camera_needs(length >= 0 && std::isfinite(length),
                 "aperture and focus_distance must be finite, and not negative");
  }
  camera_needs(camera.aperture == 0 || camera.focus_distance > 0,
               "an aperture needs a focus_distance above 0");
}

void validate_camera(const SceneCamera& camera) {
  try {
    check_camera(camera);
  } catch (const CameraError& error) {
    throw input_error("camera: {}", error.what());
  }
}

}  // namespace rayster
