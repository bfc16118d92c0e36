#include "rayster/scene/exact_bounds.hpp"

#include "rayster/scene/extremes.hpp"

namespace rayster {

Box exact_bounds(const SceneData& scene) {
  Extremes extremes(scene);
  Box box;
  for (int axis = 0; axis < 3; ++axis) {
    glm::dvec3 direction(0);
    direction[axis] = 1;
    box.low[axis] = 0 - extremes.along(-direction);
    box.high[axis] = extremes.along(direction);
  }
  return box;
}

}  // namespace rayster
