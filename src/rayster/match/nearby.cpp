#include "rayster/match/nearby.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <glm/geometric.hpp>
#include <glm/matrix.hpp>

namespace rayster {

namespace {

// A rectangle in NDC. It starts empty.
struct ScreenBox {
  glm::dvec2 low{HUGE_VAL}, high{-HUGE_VAL};
};

ScreenBox box_around(std::span<const glm::dvec4> corners, glm::dvec2 margin) {
  ScreenBox box;
  std::size_t behind = 0;
  for (const glm::dvec4& corner : corners) {
    if (corner.w <= 0) {
      ++behind;
      continue;
    }
    box.low = glm::min(box.low, glm::dvec2(corner) / corner.w - margin);
    box.high = glm::max(box.high, glm::dvec2(corner) / corner.w + margin);
  }
  if (behind == 0 || behind == corners.size()) return box;
  return {glm::dvec2(-HUGE_VAL), glm::dvec2(HUGE_VAL)};
}

// A uniform grid over the points, with about one in each cell.
class PointGrid {
 public:
  explicit PointGrid(std::span<const glm::dvec2> points)
      : points_(points),
        side_(std::min(static_cast<int>(std::sqrt(points.size())) + 1, 512)),
        cells_(static_cast<std::size_t>(side_) * side_) {
    for (const glm::dvec2 point : points) {
      all_ = {glm::min(all_.low, point), glm::max(all_.high, point)};
    }
    for (std::uint32_t i = 0; i < points.size(); ++i) {
      const glm::ivec2 cell = cell_of(points[i]);
      cells_[cell.y * side_ + cell.x].push_back(i);
    }
  }

  template <typename Visit>
  void for_each_in(const ScreenBox& box, const Visit& visit) const {
    if (!overlap(box, all_)) return;
    const glm::ivec2 first = cell_of(box.low), last = cell_of(box.high);
    for (int y = first.y; y <= last.y; ++y) {
      for (int x = first.x; x <= last.x; ++x) {
        for (const std::uint32_t i : cells_[y * side_ + x]) {
          if (overlap(box, {points_[i], points_[i]})) visit(i);
        }
      }
    }
  }

 private:
  static bool overlap(const ScreenBox& a, const ScreenBox& b) {
    return a.low.x <= b.high.x && a.low.y <= b.high.y && b.low.x <= a.high.x && b.low.y <= a.high.y;
  }
  glm::ivec2 cell_of(glm::dvec2 point) const {
    const glm::dvec2 at = (point - all_.low) / (all_.high - all_.low + 1e-9) * (1.0 * side_);
    return {std::fmin(std::fmax(at.x, 0), side_ - 1), std::fmin(std::fmax(at.y, 0), side_ - 1)};
  }

  std::span<const glm::dvec2> points_;
  ScreenBox all_;
  int side_;
  std::vector<std::vector<std::uint32_t>> cells_;
};

// By homogeneous edge functions, as in `footprint_of`.
bool comes_within(const std::array<glm::dvec4, 3>& clip, glm::dvec2 point, glm::dvec2 margin) {
  std::array<glm::dvec3, 3> corners{};
  for (int i = 0; i < 3; ++i) corners[i] = {glm::dvec2(clip[i]) - point * clip[i].w, clip[i].w};
  const double side = glm::dot(corners[0], glm::cross(corners[1], corners[2])) < 0 ? -1 : 1;
  for (int i = 0; i < 3; ++i) {
    const glm::dvec3 edge = glm::cross(corners[i], corners[(i + 1) % 3]);
    if (side * edge.z < -glm::dot(glm::abs(glm::dvec2(edge)), margin)) return false;
  }
  return true;
}

const Material& material_of_triangle(const SceneData& scene, TriangleId id) {
  const Instance& instance = scene.instances[id.instance];
  return scene.materials[instance.material ? *instance.material
                                           : scene.meshes[instance.mesh].materials[id.triangle]];
}

}  // namespace

std::vector<std::vector<TriangleId>> triangles_near(const SceneData& scene, const Camera& camera,
                                                    std::span<const glm::dvec2> points,
                                                    int subpixel_bits) {
  std::vector<std::vector<TriangleId>> found(points.size());
  if (points.empty()) return found;
  const PointGrid grid(points);
  const glm::dvec2 margin = 2 * (std::exp2(-subpixel_bits) + 0.05) / camera.viewport.size;
  const glm::dmat4 clip_from_world =
      camera.projection.clip_from_view * view_from_world(camera.pose);
  std::vector<Box> boxes;
  boxes.reserve(scene.meshes.size());
  for (const Mesh& mesh : scene.meshes) boxes.push_back(bounds(mesh));

  std::vector<glm::dvec4> clip;
  for (std::uint32_t i = 0; i < scene.instances.size(); ++i) {
    const Instance& instance = scene.instances[i];
    const Box& box = boxes[instance.mesh];
    if (box.empty()) continue;
    const glm::dmat4 clip_from_object = clip_from_world * instance.world_from_object;
    clip.clear();
    for (int corner = 0; corner < 8; ++corner) {
      const glm::bvec3 side(corner & 1, corner & 2, corner & 4);
      clip.push_back(clip_from_object * glm::dvec4(glm::mix(box.low, box.high, side), 1));
    }
    bool is_near = false;
    grid.for_each_in(box_around(clip, margin), [&](std::uint32_t) { is_near = true; });
    if (!is_near) continue;

    const Mesh& mesh = scene.meshes[instance.mesh];
    clip.clear();
    for (const glm::vec3& position : mesh.positions) {
      clip.push_back(clip_from_object * glm::dvec4(position, 1));
    }
    for (std::uint32_t t = 0; t < mesh.triangles.size(); ++t) {
      const glm::uvec3 index = mesh.triangles[t];
      const std::array corners{clip[index.x], clip[index.y], clip[index.z]};
      // Like a rasterizer, pass over a triangle with two corners in one place.
      if (corners[0] == corners[1] || corners[1] == corners[2] || corners[2] == corners[0])
        continue;
      grid.for_each_in(box_around(corners, margin), [&](std::uint32_t point) {
        if (comes_within(corners, points[point], margin)) found[point].push_back({i, t});
      });
    }
  }
  return found;
}

bool is_back_face(const SceneData& scene, const Camera& camera, TriangleId id, glm::dvec2 ndc) {
  const Instance& instance = scene.instances[id.instance];
  const Mesh& mesh = scene.meshes[instance.mesh];
  const auto corner = [&](int i) {
    return glm::dvec3(mesh.positions[mesh.triangles[id.triangle][i]]);
  };
  // In object space, where a mirrored instance keeps its front.
  const glm::dvec3 direction =
      glm::inverse(glm::dmat3(instance.world_from_object)) *
      camera_ray(camera, (ndc + 1.0) / 2.0 * camera.viewport.size).direction;
  return glm::dot(glm::cross(corner(1) - corner(0), corner(2) - corner(0)), direction) > 0;
}

bool is_culled(const SceneData& scene, const Camera& camera, TriangleId id, glm::dvec2 ndc) {
  return !material_of_triangle(scene, id).double_sided && is_back_face(scene, camera, id, ndc);
}

bool is_solid(const SceneData& scene, const Camera& camera, TriangleId id, glm::dvec2 ndc,
              bool cull) {
  return material_of_triangle(scene, id).alpha_mode == AlphaMode::opaque &&
         !(cull && is_culled(scene, camera, id, ndc));
}

}  // namespace rayster
