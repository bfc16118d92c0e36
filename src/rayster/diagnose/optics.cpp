#include "rayster/diagnose/optics.hpp"

#include <algorithm>
#include <cmath>

#include <glm/geometric.hpp>
#include <glm/matrix.hpp>

namespace rayster {

Optics::Optics(const SceneCamera& source, glm::ivec2 size)
    : source_(source), pinhole_(make_camera(source, size, DepthMode::reversed)) {
  if (source.distortion) lens_.emplace(*source.distortion);
  const glm::dmat4& matrix = pinhole_.projection.clip_from_view;
  const glm::dvec4 ahead = matrix * glm::dvec4(0, 0, -1, 1);
  const glm::dvec2 half = pinhole_.viewport.size / 2.0;
  principal_point_ = (glm::dvec2(ahead.x, -ahead.y) / ahead.w + 1.0) * half;
  focal_length_ = glm::dvec2(glm::length(glm::dvec2(matrix[0].x, matrix[0].y)),
                             std::abs(matrix[1].y == 0 ? matrix[1].x : matrix[1].y)) *
                  half / std::abs(ahead.w);
}

Optics Optics::warped(const Warp& warp) const {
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
    camera.lens = ClipMatrix{part.clip_from_view, DepthMode::reversed};
  }
  return {camera, size};
}

glm::dvec2 Optics::ndc_at(glm::dvec2 position) const {
  const glm::dvec2 y_down(1, -1);
  const glm::dvec2 ndc = (position / pinhole_.viewport.size * 2.0 - 1.0) * y_down;
  if (!lens_) return ndc;
  const glm::dvec4 view = view_at(ndc, 1);
  const glm::dvec3 toward = lens_->nearest_direction(glm::dvec2(view) * y_down / -view.z);
  const glm::dvec2 point = glm::dvec2(toward) / std::max(toward.z, 1e-3);
  const glm::dvec4 clip = pinhole_.projection.clip_from_view * glm::dvec4(point * y_down, -1, 1);
  return glm::dvec2(clip) / clip.w;
}

glm::dvec4 Optics::view_at(glm::dvec2 ndc, double z) const {
  return pinhole_.projection.view_from_clip * glm::dvec4(ndc, z, 1);
}

double Optics::depth_at(glm::dvec2 ndc, double z) const {
  const glm::dvec4 view = view_at(ndc, z);
  return view.w > 0 ? -view.z / view.w : HUGE_VAL;
}

double Optics::z_at(glm::dvec2 ndc, double depth) const {
  if (is_perspective() && depth <= 0) return HUGE_VAL;
  const glm::dvec4 at_zero = view_at(ndc, 0), per_z = pinhole_.projection.view_from_clip[2];
  depth = std::clamp(depth, -1e100, 1e100);
  return -(at_zero.z + depth * at_zero.w) / (per_z.z + depth * per_z.w);
}

double Optics::stretch_at(glm::dvec2 ndc) const {
  const glm::dvec4 nearest = view_at(ndc, 1), farthest = view_at(ndc, 0);
  const glm::dvec3 along = farthest * nearest.w - nearest * farthest.w;
  return glm::length(along) / std::abs(along.z);
}

Fragment Optics::fragment_at(glm::dvec2 ndc, double z) const {
  const glm::dvec4 view = view_at(ndc, z), per_z = pinhole_.projection.view_from_clip[2];
  const double w = 1 / view.w;
  return {{ndc, z}, w, std::abs((per_z.z - view.z * w * per_z.w) * w)};
}

}  // namespace rayster
