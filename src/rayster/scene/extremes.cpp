#include "rayster/scene/extremes.hpp"

#include <algorithm>
#include <limits>

#include <glm/geometric.hpp>

namespace rayster {

Extremes::Extremes(const SceneData& scene) : scene_(scene) {
  for (const Mesh& mesh : scene.meshes) boxes_.push_back(bounds(mesh));
}

// Instances are taken by how far their boxes reach, so that most need no look at their vertices.
double Extremes::along(const glm::dvec3& direction, const glm::dvec3& origin) {
  constexpr std::size_t most_triangles_visited = 500'000'000;
  // The measure of a point in an instance's space is dot(row, (point, 1)).
  const auto row_of = [&](const Instance& instance) {
    const glm::dmat4& matrix = instance.world_from_object;
    return glm::dvec4(direction * glm::dmat3(matrix),
                      glm::dot(direction, glm::dvec3(matrix[3]) - origin));
  };
  std::vector<std::pair<double, const Instance*>> by_box;
  for (const Instance& instance : scene_.instances) {
    const Box& box = boxes_[instance.mesh];
    if (box.empty()) continue;
    const glm::dvec4 row = row_of(instance);
    const glm::dvec3 corner =
        glm::mix(box.low, box.high, glm::greaterThan(glm::dvec3(row), glm::dvec3(0)));
    by_box.emplace_back(row.w + glm::dot(glm::dvec3(row), corner), &instance);
  }
  std::ranges::make_heap(by_box);
  double farthest = std::numeric_limits<double>::lowest();
  for (; !by_box.empty() && by_box.front().first > farthest; by_box.pop_back()) {
    std::ranges::pop_heap(by_box);
    const auto [of_box, instance] = by_box.back();
    if (triangles_visited_ > most_triangles_visited) return of_box;
    const glm::dvec4 row = row_of(*instance);
    farthest = std::max(farthest, row.w + of_mesh(instance->mesh, row));
  }
  return farthest;
}

double Extremes::of_mesh(std::uint32_t index, const glm::dvec3& direction) {
  const Box& box = boxes_[index];
  if (const glm::dvec3 size = glm::abs(direction); largest(size) == size.x + size.y + size.z) {
    return std::max(glm::dot(direction, box.low), glm::dot(direction, box.high));
  }
  const auto [entry, is_new] = known_.try_emplace({index, direction.x, direction.y, direction.z},
                                                  std::numeric_limits<double>::lowest());
  if (!is_new) return entry->second;
  const Mesh& mesh = scene_.meshes[index];
  triangles_visited_ += mesh.triangles.size();
  double farthest = entry->second;
  for (const glm::uvec3& triangle : mesh.triangles) {
    for (int i = 0; i < 3; ++i) {
      farthest = std::max(farthest, glm::dot(direction, glm::dvec3(mesh.positions[triangle[i]])));
    }
  }
  return entry->second = farthest;
}

}  // namespace rayster
