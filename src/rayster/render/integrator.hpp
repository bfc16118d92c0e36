#pragma once

#include "rayster/render/bands.hpp"
#include "rayster/render/gpu_scene/gpu_scene.hpp"

namespace rayster {

/// One way to turn a task into light. It adds to the film that is bound as IMAGE_FILM and
/// IMAGE_LAYERS.
class Integrator {
 public:
  Integrator() = default;
  Integrator(const Integrator&) = delete;
  Integrator& operator=(const Integrator&) = delete;
  virtual ~Integrator() = default;

  /// Bands of the sizes that it works well with.
  virtual Bands bands() const = 0;

  /// Adds sample number `sample` to each pixel of `rows`. A sample's bands come from the bottom up.
  /// The result must not depend on how the rows are cut into bands.
  virtual void add_sample(int sample, glm::ivec2 rows) = 0;
};

}  // namespace rayster
