#include "rayster/io/cameras/camera_checks.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

#include <stb/stb_image.h>

#include "rayster/io/text/text.hpp"

namespace rayster {

double unsaid_far(double z_near) {
  return z_near + 1e4 * std::max(1.0, std::abs(z_near));
}

void settle_camera(SceneCamera& camera) {
  if (camera.distortion) {
    const DistortionModel model = camera.distortion->model;
    const bool bends = model != DistortionModel::opencv && model != DistortionModel::nerfstudio &&
                       model != DistortionModel::fov && model != DistortionModel::division;
    if (!bends && camera.distortion == Distortion{model}) camera.distortion.reset();
  }
  check_camera(camera);
  if (std::holds_alternative<Intrinsics>(camera.lens) && !is_panorama(camera)) {
    camera.image_size = image_size_of(camera);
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

std::optional<glm::ivec2> size_of_photograph(const Path& path) {
  glm::ivec2 size(0);
  if (stbi_info(path.c_str(), &size.x, &size.y, nullptr) == 0) return std::nullopt;
  return size;
}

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

}  // namespace rayster
