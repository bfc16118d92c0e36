#include <rayster/flow.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include <glm/matrix.hpp>

#include "rayster/api/renderer_impl.hpp"
#include "rayster/api/scene_impl.hpp"
#include "rayster/base/parallel.hpp"
#include "rayster/scene/pixel_map.hpp"

namespace rayster {
namespace {

constexpr int flow_band_pixels = 1 << 20;  // their rays are held at once

// A point that a pixel shows, and its triangle, in world space.
struct SeenPoint {
  glm::dvec3 point{0};
  std::array<glm::dvec3, 3> corners{};

  glm::dvec3 normal() const { return glm::cross(corners[1] - corners[0], corners[2] - corners[0]); }
};

// The traced distance is a float. On the triangle's plane in double, a still point has no flow.
SeenPoint seen_point(const SceneData& scene, TriangleId id, const CameraRay& ray, double distance) {
  const Instance& instance = scene.instances[id.instance];
  const Mesh& mesh = scene.meshes[instance.mesh];
  SeenPoint seen;
  for (int i = 0; i < 3; ++i) {
    seen.corners.at(i) =
        instance.world_from_object * glm::dvec4(mesh.positions[mesh.triangles[id.triangle][i]], 1);
  }
  const glm::dvec3 normal = seen.normal();
  const double t = glm::dot(seen.corners[0] - ray.origin, normal) / glm::dot(ray.direction, normal);
  const bool edge_on = !(std::abs(t - distance) <= 1e-2 * std::abs(distance));
  seen.point = ray.origin + (edge_on ? distance : t) * ray.direction;
  return seen;
}

// It stops short of the point by as much as floats could misplace its own triangle: sixteen
// roundings of the lengths that the trace works with, and more along a ray that grazes it.
Ray sight_line(const CameraRay& ray, const SeenPoint& seen, const glm::dvec3& scene_center) {
  double length = 0;
  for (const glm::dvec3& corner : seen.corners) {
    length =
        std::max({length, glm::distance(corner, ray.origin), glm::distance(corner, scene_center)});
  }
  const double cosine = std::abs(glm::dot(glm::normalize(seen.normal()), ray.direction));
  const double margin = 0x1p-20 * length / (cosine > 1e-4 ? cosine : 1e-4);
  return {ray.origin, ray.direction, ray.t_min,
          glm::dot(seen.point - ray.origin, ray.direction) - margin};
}

// The part of `progress` from `start` to `end`.
Progress part_of(const Progress& progress, double start, double end) {
  if (!progress) return {};
  return [=, &progress](double fraction) { return progress(std::lerp(start, end, fraction)); };
}

}  // namespace

Flow optical_flow(Renderer& renderer, const Scene& scene, const SceneCamera& camera,
                  const SceneCamera& next_camera, const std::map<ObjectId, glm::dmat4>& moved,
                  const RenderSettings& settings, const Progress& progress) {
  if (settings.cull) {
    throw input_error("flow and occlusion see both sides of a triangle, and do not go with `cull`");
  }
  std::optional<Scene> changed;
  std::map<ObjectId, glm::dmat4> next_from_now;
  for (const auto& [object, matrix] : moved) {
    if (!changed) changed.emplace(scene);
    changed->set_world_from_object(object, matrix);
    next_from_now[object] = matrix * glm::inverse(scene.world_from_object(object));
  }
  const Scene& next_scene = changed ? *changed : scene;
  const SettledView view = settle_view(scene, camera, settings);
  const SettledView next_view = settle_view(next_scene, next_camera, settings);
  const glm::ivec2 size = view.settings.size;
  const PixelMap now(view.camera, size), next(next_view.camera, next_view.settings.size);

  const RenderedFrame frame =
      renderer.impl().render(scene, view, {{Output::distance}, true}, part_of(progress, 0, 0.5));
  renderer.impl().warn_of_view(scene, view, frame);
  const SceneData& data = scene.impl().data();
  const glm::dvec3 center = next_scene.impl().bounds().center();
  Flow result{Image<glm::vec2>(size), Image<std::uint8_t>(size), Image<std::uint8_t>(size)};

  // Gives the ray that tells whether the point is hidden, or one that misses.
  const auto follow = [&](int x, int y) -> Ray {
    const TriangleId id = frame.triangles.at(x, y);
    const glm::dvec2 start(x + 0.5, y + 0.5);
    const std::optional<CameraRay> ray = id ? now.ray_at(start) : std::nullopt;
    if (!ray) return {};
    SeenPoint seen = seen_point(data, id, *ray, frame.distance.at(x, y));
    if (const auto motion = next_from_now.find(data.instances[id.instance].id);
        motion != next_from_now.end()) {
      seen.point = motion->second * glm::dvec4(seen.point, 1);
      for (glm::dvec3& corner : seen.corners) corner = motion->second * glm::dvec4(corner, 1);
    }
    const glm::dvec2 shift = next.position_of(seen.point) - start;
    if (next.faces(seen.point) && glm::length(shift) < 1e30) {
      result.flow.at(x, y) = shift;
      result.valid.at(x, y) = 1;
    }
    const std::optional<CameraRay> back = next.ray_to(seen.point);
    result.occluded.at(x, y) = back ? 0 : 1;
    return back ? sight_line(*back, seen, center) : Ray{};
  };

  const int band_rows = std::max(flow_band_pixels / size.x, 1);
  for (int top = 0; top < size.y; top += band_rows) {
    Image<Ray> rays({size.x, std::min(band_rows, size.y - top)}, Ray{});
    parallel_for(rays.size.y, [&](std::size_t row) {
      const auto y = static_cast<int>(row);
      for (int x = 0; x < size.x; ++x) rays.at(x, y) = follow(x, top + y);
    });
    const std::vector<std::uint8_t> hidden = renderer.occluded(
        next_scene, rays.pixels,
        part_of(progress, 0.5 + 0.5 * top / size.y, 0.5 + 0.5 * (top + rays.size.y) / size.y));
    std::uint8_t* occluded = &result.occluded.at(0, top);
    for (std::size_t i = 0; i < hidden.size(); ++i) occluded[i] |= hidden[i];
  }
  return result;
}

Image<float> disparity(const SceneCamera& camera, const Image<float>& depth, double baseline,
                       const Warn& warn) {
  SceneCamera sized = camera;
  sized.image_size = depth.size;
  validate_camera(sized);
  if (!(baseline > 0 && std::isfinite(baseline))) {
    throw input_error("`baseline`: expected a length above 0, not {:g}", baseline);
  }
  const glm::dmat4 matrix =
      make_camera(camera, depth.size, DepthMode::reversed).projection.clip_from_view;
  if (matrix[2].w == 0 || sees_sideways(camera)) {
    throw input_error(
        "disparity needs a perspective camera that looks only ahead, not an orthographic one, a "
        "panorama, or a fisheye of 180 degrees or more");
  }
  if (camera.distortion && warn) {
    warn(
        "disparity is fx times the baseline over the depth, which is the shift between two "
        "pictures only with `ignore_distortion`");
  }
  const double fx = std::abs(matrix[0].x / matrix[2].w) * depth.size.x / 2;
  Image<float> result = depth;
  for (float& value : result.pixels)
    value = value == 0 ? 0 : static_cast<float>(fx * baseline / value);
  return result;
}

}  // namespace rayster
