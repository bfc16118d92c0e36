#pragma once

#include "rayster/render/bands.hpp"
#include "rayster/render/occlusion/shadow_filter.hpp"

namespace rayster {

/// Whether the picture shows the shadow catcher.
inline bool shows_ground(const RenderSettings& settings) {
  return settings.ground && settings.shadows && settings.view != View::raster;
}

/// Finds the shadows on the ground before a film takes its first sample, and leaves them in the
/// film's first layer. The film's layers must be bound and empty.
class Ground {
 public:
  /// The arguments must outlive it.
  Ground(GpuScene& gpu_scene, const TileTask& task);

  /// As Film::step. True once it has finished.
  bool step();

 private:
  GpuScene& gpu_scene_;
  const TileTask& task_;
  Bands bands_;
  int samples_ = 0;
};

}  // namespace rayster
