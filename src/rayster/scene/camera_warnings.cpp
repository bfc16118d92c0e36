#include "rayster/scene/camera_warnings.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

namespace rayster {

namespace {

// By more than rounding a scaled size to whole pixels would.
bool is_stretched(const Intrinsics& lens, glm::dvec2 size) {
  const glm::dvec2 calibrated(lens.width, lens.height);
  return std::abs(size.x * calibrated.y - size.y * calibrated.x) >
         std::max(calibrated.x, calibrated.y);
}

}  // namespace

void CameraWarnings::check_lens(const SceneCamera& camera, glm::ivec2 size, const Warn& warn) {
  if (is_due(Kind::blind_corners) && has_blind_corners(camera)) {
    give(Kind::blind_corners,
         label +
             ": its distortion model turns back, or ends, before the image's corners; the pixels "
             "beyond hit nothing",
         warn);
  }
  if (looks_backwards(camera)) {
    give(Kind::looks_backwards,
         ": its matrix looks against the camera's forward axis; check axes and clip_depth", warn);
  }
  const auto* lens = std::get_if<Intrinsics>(&camera.lens);
  if (lens != nullptr && !is_panorama(camera) && is_stretched(*lens, size)) {
    give(Kind::stretched,
         fmt::format(": it was calibrated at {}x{}, so a `size` of {}x{} stretches its picture",
                     lens->width, lens->height, size.x, size.y),
         warn);
  }
}

void CameraWarnings::give(Kind kind, const std::string& rest, const Warn& warn) {
  if (given_.insert(kind).second && warn) warn(label + rest);
}

}  // namespace rayster
