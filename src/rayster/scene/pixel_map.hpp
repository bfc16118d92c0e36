// Between the pixels of a SceneCamera and the world, in double and through its lens.
//
// A position is in pixels from the image's top left corner, so a pixel's centre is at halves.
#pragma once

#include <optional>

#include "rayster/scene/scene_camera.hpp"

namespace rayster {

class PixelMap {
 public:
  /// The camera must be valid.
  PixelMap(const SceneCamera& camera, glm::ivec2 size);

  glm::ivec2 size() const { return camera_.viewport.size; }

  /// What shaders/camera/pixel_ray.glsl gives. Nothing where the lens has no ray.
  std::optional<CameraRay> ray_at(glm::dvec2 position) const;

  /// Nothing is clipped, so a point behind a pinhole lands where the formula puts it.
  glm::dvec2 position_of(const glm::dvec3& world) const;
  double depth_of(const glm::dvec3& world) const;

  /// Whether the lens would show the point on a sensor without edges, were nothing clipped.
  bool faces(const glm::dvec3& world) const;

  /// The ray that passes through the point, if that is in the picture and between near and far.
  std::optional<CameraRay> ray_to(const glm::dvec3& world) const;

 private:
  glm::dvec3 opencv_view(const glm::dvec3& world) const;
  CameraRay lens_ray(const glm::dvec3& toward) const;

  Camera camera_;
  std::optional<LensModel> lens_;
  ViewVolume volume_;  // only with `lens_`
  bool clips_by_distance_;
};

}  // namespace rayster
