#include "rayster/scene/exact_bounds.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include <glm/gtc/matrix_access.hpp>

namespace rayster {

namespace {

// Finds how far a scene reaches in one direction. Instances are taken by how far their boxes reach,
// so that most need no look at their vertices.
class Reach {
 public:
  explicit Reach(const SceneData& scene) : scene_(scene) {
    for (const Mesh& mesh : scene.meshes) boxes_.push_back(bounds(mesh));
  }

  double along(int axis, double sign) {
    std::vector<std::pair<double, const Instance*>> by_box;
    for (const Instance& instance : scene_.instances) {
      const Box box = transformed(instance.world_from_object, boxes_[instance.mesh]);
      if (!box.empty()) by_box.emplace_back(sign > 0 ? box.high[axis] : -box.low[axis], &instance);
    }
    std::ranges::make_heap(by_box);
    double farthest = std::numeric_limits<double>::lowest();
    for (; !by_box.empty() && by_box.front().first > farthest; by_box.pop_back()) {
      std::ranges::pop_heap(by_box);
      const auto [of_box, instance] = by_box.back();
      if (triangles_visited_ > most_triangles_visited) return of_box;
      const glm::dvec4 row = sign * glm::row(instance->world_from_object, axis);
      farthest = std::max(farthest, row.w + of_mesh(instance->mesh, row));
    }
    return farthest;
  }

 private:
  static constexpr std::size_t most_triangles_visited = 500'000'000;

  double of_mesh(std::uint32_t index, const glm::dvec3& direction) {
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

  const SceneData& scene_;
  std::vector<Box> boxes_;
  std::map<std::tuple<std::uint32_t, double, double, double>, double> known_;
  std::size_t triangles_visited_ = 0;
};

}  // namespace

Box exact_bounds(const SceneData& scene) {
  Reach reach(scene);
  Box box;
  for (int axis = 0; axis < 3; ++axis) {
    box.low[axis] = 0 - reach.along(axis, -1);
    box.high[axis] = reach.along(axis, 1);
  }
  return box;
}

}  // namespace rayster
