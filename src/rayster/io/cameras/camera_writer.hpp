// Cameras -> the text of a camera file, which `--camera` reads back.
#pragma once

#include <string>
#include <vector>

#include "rayster/scene/scene_camera.hpp"

namespace rayster {

enum class CameraForm {
  /// The camera's own kind of projection. Read back, it renders the same bytes.
  exact,
  /// For data sets: OpenCV's axes, and `intrinsics` at the image's size with OpenCV's pixel
  /// centres. A projection that has none, such as an orthographic one, is written as it is.
  calibrated,
};

/// One object, with the camera's `image_size` if it has one.
std::string encode_camera(const SceneCamera& camera, CameraForm form = CameraForm::exact);

/// A list of such objects.
std::string encode_cameras(const std::vector<SceneCamera>& cameras,
                           CameraForm form = CameraForm::exact);

}  // namespace rayster
