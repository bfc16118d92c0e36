#include "rayster/diagnose/camera_model.hpp"

#include <algorithm>
#include <cmath>

#include <glm/exponential.hpp>
#include <glm/geometric.hpp>

namespace rayster::diagnosis {

namespace {

// The volume must have no shear.
Lens lens_of_volume(const ViewVolume& volume) {
  const double scale = volume.perspective ? volume.z_near : 1;
  const glm::dvec2 low = volume.low * scale, high = volume.high * scale;
  if (volume.perspective) return Frustum{low.x, high.x, low.y, high.y, volume.z_near, volume.z_far};
  return Orthographic{low.x, high.x, low.y, high.y, volume.z_near, volume.z_far};
}

}  // namespace

double distance_between(const Warp& a, const Warp& b, glm::ivec2 size) {
  const glm::dvec2 apart = glm::abs(a.offset - b.offset) +
                           glm::abs(glm::log(a.zoom / b.zoom)) * (std::max(size.x, size.y) / 2.0);
  return std::max(apart.x, apart.y);
}

double ViewRay::depth_at(double z) const {
  const glm::dvec2 view = at_zero + z * per_z;
  return view.y > 0 ? -view.x / view.y : HUGE_VAL;
}

double ViewRay::z_at(double depth) const {
  if (per_z.y != 0 && depth <= 0) return HUGE_VAL;
  depth = std::clamp(depth, -1e100, 1e100);
  return -(at_zero.x + depth * at_zero.y) / (per_z.x + depth * per_z.y);
}

Fragment ViewRay::fragment_at(double z) const {
  const glm::dvec2 view = at_zero + z * per_z;
  const double w = 1 / view.y;
  return {{ndc, z}, w, std::abs((per_z.x - view.x * w * per_z.y) * w)};
}

CameraModel::CameraModel(const SceneCamera& source, glm::ivec2 size)
    : source_(source), pinhole_(make_camera(source, size, DepthMode::reversed)) {
  source_.image_size = size;
  if (source.distortion) lens_.emplace(*source.distortion);
  const glm::dmat4& matrix = pinhole_.projection.clip_from_view;
  const glm::dvec4 ahead = matrix * glm::dvec4(0, 0, -1, 1);
  const glm::dvec2 half = pinhole_.viewport.size / 2.0;
  principal_point_ = (glm::dvec2(ahead.x, -ahead.y) / ahead.w + 1.0) * half;
  focal_length_ = glm::dvec2(glm::length(glm::dvec2(matrix[0].x, matrix[0].y)),
                             std::abs(matrix[1].y == 0 ? matrix[1].x : matrix[1].y)) *
                  half / std::abs(ahead.w);
}

glm::dvec2 CameraModel::planes() const {
  if (const auto& volume = pinhole_.projection.volume) return {volume->z_near, volume->z_far};
  const ViewRay axis = pinhole_ray_at(principal_point_);
  return {axis.depth_at(1), axis.depth_at(0)};
}

ViewRay CameraModel::ray_at_ndc(glm::dvec2 ndc) const {
  const glm::dmat4& view_from_clip = pinhole_.projection.view_from_clip;
  const glm::dvec4 farthest = view_from_clip * glm::dvec4(ndc, 0, 1), per_z = view_from_clip[2];
  const glm::dvec4 nearest = farthest + per_z;
  const glm::dvec3 along = farthest * nearest.w - nearest * farthest.w;
  const glm::dvec3 direction = along / -along.z, start = glm::dvec3(nearest) / nearest.w;
  return {.ndc = ndc,
          .origin = start + start.z * direction,
          .direction = direction,
          .stretch = glm::length(direction),
          .at_zero = {farthest.z, farthest.w},
          .per_z = {per_z.z, per_z.w}};
}

ViewRay CameraModel::pinhole_ray_at(glm::dvec2 position) const {
  return ray_at_ndc((position / pinhole_.viewport.size * 2.0 - 1.0) * glm::dvec2(1, -1));
}

ViewRay CameraModel::ray_at(glm::dvec2 position) const {
  const ViewRay straight = pinhole_ray_at(position);
  if (!lens_) return straight;
  constexpr double least_cosine = 0.02;
  const glm::dvec3 toward = lens_->nearest_direction({straight.direction.x, -straight.direction.y});
  const glm::dvec4 clip = pinhole_.projection.clip_from_view *
                          glm::dvec4(toward.x, -toward.y, -std::max(toward.z, least_cosine), 1);
  ViewRay ray = ray_at_ndc(glm::dvec2(clip) / clip.w);
  ray.sideways = toward.z < least_cosine;
  return ray;
}

CameraModel CameraModel::warped(const Warp& warp) const {
  if (warp == Warp{}) return *this;
  SceneCamera camera = source_;
  const glm::dvec2 size = pinhole_.viewport.size;
  if (auto* lens = std::get_if<Intrinsics>(&camera.lens)) {  // which distortion needs
    lens->fx *= warp.zoom.x;
    lens->skew *= warp.zoom.x;
    lens->fy *= warp.zoom.y;
    lens->cx += warp.offset.x * lens->width / size.x;
    lens->cy += warp.offset.y * lens->height / size.y;
  } else {
    const Projection part =
        crop(pinhole_.projection, {.size = size, .origin = ScreenOrigin::top_left},
             unwarp(warp, {0, 0}), size / warp.zoom);
    camera.lens = part.volume && part.volume->shear == 0
                      ? lens_of_volume(*part.volume)
                      : ClipMatrix{part.clip_from_view, DepthMode::reversed};
  }
  return {camera, size};
}

std::optional<CameraModel> CameraModel::with_planes(glm::dvec2 planes) const {
  std::optional<ViewVolume> volume = pinhole_.projection.volume;
  const bool usable = is_perspective() ? planes.x > 1e-12 : std::abs(planes.y) < 1e12;
  if (!volume || !usable || !(std::abs(planes.x) < 1e12 && planes.y - planes.x > 1e-9)) {
    return std::nullopt;
  }
  SceneCamera camera = source_;
  volume->z_near = planes.x;
  volume->z_far = planes.y;
  std::visit(
      [&]<typename Kind>(Kind& lens) {
        if constexpr (std::is_same_v<Kind, Frustum> || std::is_same_v<Kind, ClipMatrix>) {
          camera.lens = lens_of_volume(*volume);
        } else {
          lens.z_near = planes.x;
          lens.z_far = planes.y;
        }
      },
      camera.lens);
  return CameraModel(camera, size());
}

}  // namespace rayster::diagnosis
