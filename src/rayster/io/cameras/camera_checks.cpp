#include "rayster/io/cameras/camera_checks.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

#include <fmt/format.h>

#include "rayster/base/limits.hpp"
#include "rayster/io/text/text.hpp"

namespace rayster {

void settle_camera(SceneCamera& camera) {
  make_projection(camera.lens, 1);
  if (largest(glm::abs(camera.pose.eye)) > limits::coordinate) {
    throw CameraError(
        fmt::format("the eye is beyond the largest coordinate, {:g}", limits::coordinate));
  }
  if (const auto* intrinsics = std::get_if<Intrinsics>(&camera.lens)) {
    camera.image_size = {intrinsics->width, intrinsics->height};
  }
  const glm::ivec2 size = camera.image_size.value_or(glm::ivec2(0));
  if (static_cast<std::size_t>(size.x) * size.y > limits::image_pixels) {
    throw CameraError(fmt::format("an image holds at most {} pixels", limits::image_pixels));
  }
  if (camera.distortion == Distortion{}) camera.distortion.reset();
  if (!camera.distortion) return;
  for (const double coefficient : camera.distortion->coefficients) {
    if (!(std::abs(coefficient) <= 1e9)) {
      throw CameraError(fmt::format("{:g} is no lens's distortion coefficient", coefficient));
    }
  }
}

std::string name_from_photograph(std::string_view photograph) {
  std::string path = forward_slashes(photograph);
  while (path.starts_with("./")) path.erase(0, 2);
  // NeRF's paths have no ending, and may hold a dot all the same.
  const std::string lower = lower_case(path);
  for (const char* ending : {".png", ".jpg", ".jpeg", ".exr", ".tif", ".tiff", ".bmp", ".webp",
                             ".ppm", ".pgm", ".heic"}) {
    if (lower.ends_with(ending)) return path.substr(0, path.size() - std::strlen(ending));
  }
  return path;
}

}  // namespace rayster
