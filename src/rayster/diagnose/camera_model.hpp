// A camera as the diagnosis needs it, and the ways in which someone else's lens may differ from it.
//
// A position is in pixels from the image's top left corner. All z is reversed NDC z: 1 at the near
// plane and 0 at the far one. It is linear in NDC x and y across any triangle, under any lens.
#pragma once

#include "rayster/match/footprint.hpp"

namespace rayster::diagnosis {

/// The picture is magnified by `zoom` about the principal point, then moved right and down.
struct Warp {
  glm::dvec2 offset{0};
  glm::dvec2 zoom{1};

  bool operator==(const Warp&) const = default;
};

/// About how many pixels the two pictures are apart, at most.
double distance_between(const Warp& a, const Warp& b, glm::ivec2 size);

/// The ray of one position, in view space. The point at a depth is origin + depth * direction.
struct ViewRay {
  glm::dvec3 point_at(double depth) const { return origin + depth * direction; }
  double depth_at(double z) const;
  /// Falls as `depth` grows, for every depth: it is infinite at and behind a perspective eye.
  double z_at(double depth) const;
  Fragment fragment_at(double z) const;

  glm::dvec2 ndc{0};  ///< where the pinhole has this ray: lens distortion is undone
  glm::dvec3 origin{0}, direction{0};
  double stretch = 1;  ///< its length over its depth
  /// It looks so far from the axis that no pinhole has it, and the other members are stand-ins.
  bool sideways = false;
  glm::dvec2 at_zero{0}, per_z{0};  ///< view z and w of the point at z are at_zero + z * per_z
};

class CameraModel {
 public:
  CameraModel(const SceneCamera& source, glm::ivec2 size);

  const SceneCamera& source() const { return source_; }
  const Camera& pinhole() const { return pinhole_; }
  glm::ivec2 size() const { return pinhole_.viewport.size; }
  bool is_perspective() const { return pinhole_.projection.view_from_clip[2].w != 0; }
  glm::dvec2 principal_point() const { return principal_point_; }
  /// In pixels. For an orthographic camera, the pixels in one unit.
  glm::dvec2 focal_length() const { return focal_length_; }
  /// The depths of the near and the far plane.
  glm::dvec2 planes() const;

  ViewRay ray_at(glm::dvec2 position) const;
  ViewRay ray_through(glm::ivec2 pixel) const { return ray_at(glm::dvec2(pixel) + 0.5); }
  /// The same without lens distortion.
  ViewRay pinhole_ray_at(glm::dvec2 position) const;

  /// The camera that takes the warped picture.
  CameraModel warped(const Warp& warp) const;
  /// Nothing if the projection is a matrix that has no such parameters.
  std::optional<CameraModel> with_planes(glm::dvec2 planes) const;

  /// Where this camera shows what the warped one shows at `position`, and the other way round.
  glm::dvec2 unwarp(const Warp& warp, glm::dvec2 position) const {
    return (position - warp.offset - principal_point_) / warp.zoom + principal_point_;
  }
  glm::dvec2 apply(const Warp& warp, glm::dvec2 position) const {
    return (position - principal_point_) * warp.zoom + principal_point_ + warp.offset;
  }

 private:
  ViewRay ray_at_ndc(glm::dvec2 ndc) const;

  SceneCamera source_;
  Camera pinhole_;
  std::optional<LensModel> lens_;
  glm::dvec2 principal_point_{0}, focal_length_{0};
};

}  // namespace rayster::diagnosis
