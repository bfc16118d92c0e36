// A second opinion on where rays hit, from Intel's Embree.
#pragma once

#include <optional>

#include "rayster/scene/scene_data.hpp"

struct RTCDeviceTy;
struct RTCSceneTy;

namespace rayster::test {

class Embree {
 public:
  struct Hit {
    TriangleId id;
    double t = 0;
    double cosine = 0;  ///< between the ray and the triangle's normal; never negative
  };

  /// Every instance's triangles, in world space. Materials play no part.
  explicit Embree(const SceneData& scene);
  Embree(const Embree&) = delete;
  Embree& operator=(const Embree&) = delete;
  ~Embree();

  /// `t` is in units of `direction`.
  std::optional<Hit> trace(const glm::dvec3& origin, const glm::dvec3& direction, double t_min,
                           double t_max) const;

 private:
  RTCDeviceTy* device_;
  RTCSceneTy* scene_;
};

}  // namespace rayster::test
