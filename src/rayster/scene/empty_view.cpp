#include "rayster/scene/empty_view.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>
#include <span>

#include <fmt/format.h>
#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>

#include "rayster/scene/pixel_map.hpp"

namespace rayster {

namespace {

using Corners = std::array<glm::dvec3, 3>;

// Triangles from all over the scene, in world space. The same each time.
std::vector<Corners> some_triangles(const SceneData& scene, int count) {
  std::vector<Corners> triangles;
  for (int i = 0; i < count && !scene.instances.empty(); ++i) {
    const Instance& instance = scene.instances[scene.instances.size() * i / count];
    const Mesh& mesh = scene.meshes[instance.mesh];
    if (mesh.triangles.empty()) continue;
    const double along = glm::fract(i * 0.6180339887498949);
    const glm::uvec3 triangle = mesh.triangles[static_cast<std::size_t>(
        along * static_cast<double>(mesh.triangles.size()))];
    Corners& corners = triangles.emplace_back();
    for (int k = 0; k < 3; ++k) {
      corners.at(k) = instance.world_from_object * glm::dvec4(mesh.positions[triangle[k]], 1);
    }
  }
  return triangles;
}

// One on each of those, placed by Roberts's R2 sequence.
std::vector<glm::dvec3> some_points(const SceneData& scene, int count) {
  std::vector<glm::dvec3> points;
  for (const auto& [a, b, c] : some_triangles(scene, count)) {
    glm::dvec2 at =
        glm::fract(0.5 + static_cast<double>(points.size()) * glm::dvec2(0.754877666, 0.569840291));
    if (at.x + at.y > 1) at = 1.0 - at;
    points.push_back(a + at.x * (b - a) + at.y * (c - a));
  }
  return points;
}

// The share of the points that are in the picture, and of the cells of a grid that they fall into.
struct Coverage {
  double of_scene = 0, of_picture = 0;
};

Coverage coverage_of(std::span<const glm::dvec3> points, const SceneCamera& camera,
                     glm::ivec2 size) {
  constexpr int side = 16;
  const PixelMap map(camera, size);
  std::set<int> cells;
  double inside = 0;
  for (const glm::dvec3& point : points) {
    if (!map.ray_to(point)) continue;
    const glm::ivec2 cell =
        glm::min(glm::ivec2(map.position_of(point) / glm::dvec2(size) * double{side}), side - 1);
    cells.insert(cell.y * side + cell.x);
    ++inside;
  }
  return {inside / static_cast<double>(std::max<std::size_t>(points.size(), 1)),
          static_cast<double>(cells.size()) / (side * side)};
}

double angle_off_axis(const Pose& pose, const glm::dvec3& point) {
  const glm::dvec3 view = (point - pose.eye) * pose.world_from_view;
  return std::atan2(std::hypot(view.x, view.y), -view.z);
}

struct Correction {
  Pose pose;
  std::string cause;
  double preference = 0;  // breaks ties, in favour of what there is evidence for
};

std::vector<Correction> corrections_of(const SceneCamera& camera) {
  const Pose& pose = camera.pose;
  std::vector<Correction> all;
  if (camera.original_pose) {
    all.push_back({*camera.original_pose,
                   "the file's applied_transform moved the poses out of the scene's world, and "
                   "`world=original` undoes it",
                   0.5});
  }
  for (const Axes axes : {Axes::opencv, Axes::opengl}) {
    all.push_back(
        {pose_from_view_from_world(world_from_view(pose, axes), axes),
         "the pose is inverted: world to camera was taken for camera to world, or the reverse"});
  }
  all.push_back({pose_from_world_from_view(world_from_view(pose), Axes::opencv),
                 "the pose has other camera axes: OpenCV's look along +z, and OpenGL's along -z",
                 0.05});
  const glm::dmat3 y_up_from_z_up(1, 0, 0, 0, 0, -1, 0, 1, 0);
  all.push_back({{y_up_from_z_up * pose.eye, y_up_from_z_up * pose.world_from_view},
                 "the poses have Z up and the scene Y up; turn the scene by 90 degrees about x"});
  const glm::dmat3 z_up_from_y_up = glm::transpose(y_up_from_z_up);
  all.push_back({{z_up_from_y_up * pose.eye, z_up_from_y_up * pose.world_from_view},
                 "the scene has Z up and the poses Y up; turn the scene by -90 degrees about x"});
  all.push_back({{pose.eye * 1000.0, pose.world_from_view},
                 "the scene is in millimetres and the poses in metres; scale the scene by 0.001"});
  all.push_back({{pose.eye / 1000.0, pose.world_from_view},
                 "the poses are in millimetres and the scene in metres; scale the scene by 1000"});
  return all;
}

// `camera` with its near plane at the eye and its far plane out of the way, where it has them.
SceneCamera without_planes(SceneCamera camera, double reach) {
  std::visit(
      [&]<typename Kind>(Kind& lens) {
        if constexpr (std::is_same_v<Kind, Perspective> || std::is_same_v<Kind, Intrinsics>) {
          lens.z_near = std::min(lens.z_near, reach * 1e-9);
        }
        if constexpr (!std::is_same_v<Kind, ClipMatrix>)
          lens.z_far = std::max(lens.z_far, 2 * reach);
      },
      camera.lens);
  return camera;
}

// Empty if none fits.
std::string likely_cause(const SceneData& scene, const Box& bounds, SceneCamera camera,
                         glm::ivec2 size) {
  const std::vector<glm::dvec3> points = some_points(scene, 1024);
  // Much of the scene at a size that can be made out, or else a picture that it fills.
  const auto fits = [](Coverage seen) {
    return (seen.of_scene > 0.3 && seen.of_picture > 0.02) || seen.of_picture > 0.25;
  };
  const Coverage as_given = coverage_of(points, camera, size);
  if (fits(as_given)) return "";  // culled, see-through, or thinner than a pixel
  const double reach =
      glm::distance(camera.pose.eye, bounds.center()) + glm::length(bounds.extent());
  const std::vector<Correction> corrections = corrections_of(camera);
  camera = without_planes(std::move(camera), std::max(reach, 1e-9));
  const Coverage unclipped = coverage_of(points, camera, size);

  std::string cause;
  double best = -HUGE_VAL;
  const auto weigh = [&](Coverage seen, const Correction& correction) {
    const double score = seen.of_scene * std::min(1.0, 16 * seen.of_picture) + seen.of_picture / 4 -
                         angle_off_axis(correction.pose, bounds.center()) / 2 +
                         correction.preference;
    if (!fits(seen) || score <= best) return;
    best = score;
    cause = correction.cause;
  };
  weigh(unclipped, {camera.pose, "the near or the far plane cuts the scene away", 0.5});
  for (const Correction& correction : corrections) {
    camera.pose = correction.pose;
    weigh(coverage_of(points, camera, size), correction);
  }
  return cause;
}

std::string whereabouts(const Box& bounds, const Pose& pose) {
  const glm::dvec3 view = (bounds.center() - pose.eye) * pose.world_from_view;
  const glm::dvec3 sizes = glm::abs(view);
  const char* side = sizes.z == largest(sizes)   ? (view.z > 0 ? "behind it" : "ahead of it")
                     : sizes.x == largest(sizes) ? (view.x > 0 ? "to its right" : "to its left")
                                                 : (view.y > 0 ? "above it" : "below it");
  return fmt::format(
      "the scene is {:.3g} across, and its centre lies {:.3g} away, {}, {:.0f} degrees off its "
      "axis",
      glm::length(bounds.extent()), glm::length(view), side,
      glm::degrees(angle_off_axis(pose, bounds.center())));
}

}  // namespace

bool plainly_sees(const SceneData& scene, const SceneCamera& camera, glm::ivec2 size) {
  const PixelMap map(camera, size);
  double pixels = 0;
  for (const auto& [a, b, c] : some_triangles(scene, 256)) {
    const glm::dvec3 middle = (a + b + c) / 3.0;
    if (!map.ray_to(middle) || !map.faces(a) || !map.faces(b) || !map.faces(c)) continue;
    const glm::dvec2 u = map.position_of(b) - map.position_of(a),
                     v = map.position_of(c) - map.position_of(a);
    pixels += std::abs(u.x * v.y - u.y * v.x) / 2;
    if (pixels > 64) return true;
  }
  return false;
}

std::string explain_empty_view(const SceneData& scene, const Box& bounds, const SceneCamera& camera,
                               glm::ivec2 size) {
  const std::string cause = likely_cause(scene, bounds, camera, size);
  return whereabouts(bounds, camera.pose) + (cause.empty() ? "" : "; most likely " + cause);
}

}  // namespace rayster
