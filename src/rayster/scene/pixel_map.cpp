#include "rayster/scene/pixel_map.hpp"

#include <algorithm>
#include <cmath>

#include <glm/geometric.hpp>

#include "rayster/base/error.hpp"
#include "rayster/base/parallel.hpp"

namespace rayster {

namespace {

constexpr glm::dvec3 opencv_flip(1, -1, -1);

// Calls `work(x, y, ray)` for each pixel whose centre has a ray.
template <typename Work>
void for_each_pixel_ray(const PixelMap& map, Work work) {
  parallel_for(map.size().y, [&](std::size_t row) {
    const auto y = static_cast<int>(row);
    for (int x = 0; x < map.size().x; ++x) {
      if (const auto ray = map.ray_at({x + 0.5, y + 0.5})) work(x, y, *ray);
    }
  });
}

}  // namespace

PixelMap::PixelMap(const SceneCamera& camera, glm::ivec2 size)
    : camera_(make_camera(camera, size, DepthMode::reversed)),
      volume_(camera_.projection.volume.value_or(ViewVolume{})),
      clips_by_distance_(sees_sideways(camera)) {
  camera_.viewport.origin = ScreenOrigin::top_left;
  if (camera.distortion) lens_.emplace(*camera.distortion);
}

glm::dvec3 PixelMap::opencv_view(const glm::dvec3& world) const {
  return (world - camera_.pose.eye) * camera_.pose.world_from_view * opencv_flip;
}

CameraRay PixelMap::lens_ray(const glm::dvec3& toward) const {
  const double stretch = clips_by_distance_ ? 1 : 1 / std::max(toward.z, 1e-7);
  return {camera_.pose.eye, camera_.pose.world_from_view * (toward * opencv_flip),
          volume_.z_near * stretch, volume_.z_far * stretch};
}

std::optional<CameraRay> PixelMap::ray_at(glm::dvec2 position) const {
  if (!lens_) return camera_ray(camera_, position);
  const glm::dvec2 part = position / camera_.viewport.size;
  const double up = glm::mix(volume_.high.y, volume_.low.y, part.y);
  const double right = glm::mix(volume_.low.x, volume_.high.x, part.x) - volume_.shear * up;
  const std::optional<glm::dvec3> toward = lens_->direction_at({right, -up});
  return toward ? std::optional(lens_ray(*toward)) : std::nullopt;
}

glm::dvec2 PixelMap::position_of(const glm::dvec3& world) const {
  if (!lens_) return project(camera_, world).screen;
  const glm::dvec2 landed = lens_->land(opencv_view(world));
  const glm::dvec2 from_corner(landed.x - volume_.shear * landed.y - volume_.low.x,
                               volume_.high.y + landed.y);
  return from_corner / (volume_.high - volume_.low) * camera_.viewport.size;
}

double PixelMap::depth_of(const glm::dvec3& world) const {
  return opencv_view(world).z;
}

bool PixelMap::faces(const glm::dvec3& world) const {
  if (!lens_) return project(camera_, world).clip.w > 0;
  return world != camera_.pose.eye && lens_->reaches(opencv_view(world));
}

std::optional<CameraRay> PixelMap::ray_to(const glm::dvec3& world) const {
  if (!faces(world)) return std::nullopt;
  const glm::dvec2 at = position_of(world), size = camera_.viewport.size;
  if (!(at.x >= 0 && at.y >= 0 && at.x <= size.x && at.y <= size.y)) return std::nullopt;
  const CameraRay ray =
      lens_ ? lens_ray(glm::normalize(opencv_view(world))) : camera_ray(camera_, at);
  const double t = glm::dot(world - ray.origin, ray.direction);
  return t >= ray.t_min && t <= ray.t_max ? std::optional(ray) : std::nullopt;
}

PixelRays pixel_rays(const SceneCamera& camera) {
  validate_camera(camera);
  const PixelMap map(camera, image_size_of(camera));
  PixelRays rays{Image<glm::dvec3>(map.size(), camera.pose.eye), Image<glm::dvec3>(map.size())};
  for_each_pixel_ray(map, [&](int x, int y, const CameraRay& ray) {
    rays.origins.at(x, y) = ray.origin;
    rays.directions.at(x, y) = ray.direction;
  });
  return rays;
}

std::vector<glm::dvec3> project_points(const SceneCamera& camera,
                                       std::span<const glm::dvec3> points) {
  validate_camera(camera);
  const PixelMap map(camera, image_size_of(camera));
  const auto* lens = std::get_if<Intrinsics>(&camera.lens);
  const double shift = (lens ? lens->pixel_center : 0) - 0.5;
  std::vector<glm::dvec3> projected(points.size());
  std::ranges::transform(points, projected.begin(), [&](const glm::dvec3& point) {
    return glm::dvec3(map.position_of(point) + shift, map.depth_of(point));
  });
  return projected;
}

Image<glm::dvec3> unproject_depth(const SceneCamera& camera, const Image<double>& depth) {
  SceneCamera sized = camera;
  sized.image_size = depth.size;
  validate_camera(sized);
  if (depth.pixels.size() != static_cast<std::size_t>(depth.size.x) * depth.size.y) {
    throw input_error("depth: {} values do not fill {} by {} pixels", depth.pixels.size(),
                      depth.size.x, depth.size.y);
  }
  const PixelMap map(camera, depth.size);
  const glm::dvec3 forward = -camera.pose.world_from_view[2];
  Image<glm::dvec3> points(depth.size);
  for_each_pixel_ray(map, [&](int x, int y, const CameraRay& ray) {
    const double t = (depth.at(x, y) - map.depth_of(ray.origin)) / glm::dot(ray.direction, forward);
    if (depth.at(x, y) != 0 && std::isfinite(t)) points.at(x, y) = ray.origin + t * ray.direction;
  });
  return points;
}

}  // namespace rayster
