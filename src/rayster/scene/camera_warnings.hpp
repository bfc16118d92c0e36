// What is allowed about a camera, and is seldom meant.
#pragma once

#include <set>
#include <string>

#include "rayster/scene/scene_camera.hpp"

namespace rayster {

/// Gives each kind of warning once, however many cameras there are.
class CameraWarnings {
 public:
  enum class Kind { blind_corners, looks_backwards, stretched, depth_behind, sees_nothing };

  /// Of the lens at this image size.
  void check_lens(const SceneCamera& camera, glm::ivec2 size, const Warn& warn);

  bool is_due(Kind kind) const { return !given_.contains(kind); }
  /// The message is `label` and then `rest`.
  void give(Kind kind, const std::string& rest, const Warn& warn);

  std::string label = "the camera";  ///< names the one in hand

 private:
  std::set<Kind> given_;
};

}  // namespace rayster
