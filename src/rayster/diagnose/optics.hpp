// A camera as the diagnosis needs it, and the ways in which someone else's may differ from it.
//
// A position is in pixels from the image's top left corner. All z is reversed NDC z: 1 at the near
// plane and 0 at the far one. It is linear in NDC x and y across any triangle, under any lens.
#pragma once

#include "rayster/match/footprint.hpp"

namespace rayster {

/// The picture is magnified by `zoom` about the principal point, then moved right and down.
struct Warp {
  glm::dvec2 offset{0};
  glm::dvec2 zoom{1};

  bool operator==(const Warp&) const = default;
};

class Optics {
 public:
  Optics(const SceneCamera& source, glm::ivec2 size);

  const SceneCamera& source() const { return source_; }
  const Camera& pinhole() const { return pinhole_; }
  glm::ivec2 size() const { return pinhole_.viewport.size; }
  bool is_perspective() const { return pinhole_.projection.view_from_clip[2].w != 0; }
  glm::dvec2 principal_point() const { return principal_point_; }
  /// In pixels. For an orthographic camera, the pixels in one unit.
  glm::dvec2 focal_length() const { return focal_length_; }

  /// The camera that takes the warped picture.
  Optics warped(const Warp& warp) const;
  /// Where this camera shows what the warped one shows at `position`, and the other way round.
  glm::dvec2 unwarp(const Warp& warp, glm::dvec2 position) const {
    return (position - warp.offset - principal_point_) / warp.zoom + principal_point_;
  }
  glm::dvec2 apply(const Warp& warp, glm::dvec2 position) const {
    return (position - principal_point_) * warp.zoom + principal_point_ + warp.offset;
  }

  /// Where the pinhole has the ray of `position`: lens distortion is undone.
  glm::dvec2 ndc_at(glm::dvec2 position) const;
  double depth_at(glm::dvec2 ndc, double z) const;
  /// Falls as `depth` grows, for every depth: it is infinite at and behind the eye.
  double z_at(glm::dvec2 ndc, double depth) const;
  /// A ray's length over its depth.
  double stretch_at(glm::dvec2 ndc) const;
  Fragment fragment_at(glm::dvec2 ndc, double z) const;

 private:
  glm::dvec4 view_at(glm::dvec2 ndc, double z) const;

  SceneCamera source_;
  Camera pinhole_;
  std::optional<LensModel> lens_;
  glm::dvec2 principal_point_{0}, focal_length_{0};
};

}  // namespace rayster
