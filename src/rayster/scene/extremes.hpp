#pragma once

#include <map>
#include <tuple>
#include <vector>

#include "rayster/scene/scene_data.hpp"

namespace rayster {

/// How far a scene's triangles reach in any direction: their support function. Should that take
/// seconds in all, it gives what remains by the meshes' boxes.
class Extremes {
 public:
  /// `scene` must outlive it.
  explicit Extremes(const SceneData& scene);

  /// The greatest dot(direction, vertex - origin), and the lowest double if there is no triangle.
  double along(const glm::dvec3& direction, const glm::dvec3& origin = glm::dvec3(0));

 private:
  double of_mesh(std::uint32_t index, const glm::dvec3& direction);

  const SceneData& scene_;
  std::vector<Box> boxes_;
  std::map<std::tuple<std::uint32_t, double, double, double>, double> known_;
  std::size_t triangles_visited_ = 0;
};

}  // namespace rayster
