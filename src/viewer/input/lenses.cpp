#include "viewer/input/lenses.hpp"

#include <algorithm>
#include <cmath>
#include <type_traits>

#include <glm/geometric.hpp>

namespace rayster::viewer {

bool follows_aspect(const Lens& lens) {
  return std::holds_alternative<Perspective>(lens) ||
         std::holds_alternative<OrthographicHeight>(lens);
}

Lens with_fixed_aspect(const Lens& lens, glm::ivec2 size) {
  const std::optional<ViewVolume> volume =
      make_projection(lens, static_cast<double>(size.x) / size.y).volume;
  if (!volume || !follows_aspect(lens)) return lens;
  const glm::dvec2 half = volume->high * (volume->perspective ? volume->z_near : 1);
  if (volume->perspective) {
    return Frustum{-half.x, half.x, -half.y, half.y, volume->z_near, volume->z_far};
  }
  return Orthographic{-half.x, half.x, -half.y, half.y, volume->z_near, volume->z_far};
}

bool is_perspective(const Lens& lens) {
  return make_projection(lens, 1).clip_from_view[2].w != 0;
}

Planes planes_of(const Lens& lens) {
  const Camera camera{.projection = make_projection(lens, 1, DepthMode::zero_to_one)};
  if (const auto& volume = camera.projection.volume) return {volume->z_near, volume->z_far};
  Planes planes{linear_depth(camera, {0.5, 0.5, 0}), linear_depth(camera, {0.5, 0.5, 1})};
  if (!(planes.z_far > planes.z_near)) planes.z_far = infinite_far;
  return planes;
}

Lens with_planes(Lens lens, Planes planes) {
  if (auto* frustum = std::get_if<Frustum>(&lens)) {  // its sides are measured on the near plane
    for (double* side : {&frustum->left, &frustum->right, &frustum->bottom, &frustum->top}) {
      *side *= planes.z_near / frustum->z_near;
    }
  }
  std::visit(
      [&]<typename Kind>(Kind& kind) {
        if constexpr (!std::is_same_v<Kind, ClipMatrix>) {
          kind.z_near = planes.z_near;
          kind.z_far = planes.z_far;
        }
      },
      lens);
  return lens;
}

glm::dvec3 point_at_depth(const Camera& camera, const glm::dvec2& screen, double depth) {
  const CameraRay ray = camera_ray(camera, screen);
  const glm::dvec3 forward = -camera.pose.world_from_view[2];
  const double left_to_go = depth - glm::dot(ray.origin - camera.pose.eye, forward);
  return ray.origin + ray.direction * (left_to_go / glm::dot(ray.direction, forward));
}

glm::ivec2 fitted(glm::ivec2 shape, glm::ivec2 room) {
  const glm::dvec2 scales = glm::dvec2(room) / glm::dvec2(shape);
  return glm::max(glm::ivec2(glm::round(glm::dvec2(shape) * std::min(scales.x, scales.y))), 1);
}

}  // namespace rayster::viewer
