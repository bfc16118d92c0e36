// A caller's own rays, traced in short steps by shaders/output/cast.comp.
#pragma once

#include <functional>
#include <span>

#include <rayster/renderer.hpp>

#include "rayster/render/bands.hpp"
#include "rayster/render/gpu_scene/gpu_scene.hpp"

namespace rayster {

/// A ray's result depends on that ray and the scene alone, not on the batch that it is in.
class RayCastJob {
 public:
  /// Is given a ray's index and its hit, from several threads at once. Misses are not reported.
  using Report = std::function<void(std::size_t, const Hit&)>;

  /// `gpu_scene` and `rays` must outlive it, and `bounds` are the scene's. With `any_hit`, a hit
  /// need not be the nearest, and only its id and triangle are set.
  RayCastJob(GpuScene& gpu_scene, const Box& bounds, std::span<const Ray> rays, bool any_hit,
             Report report);

  bool finished() const { return done_ == rays_.size(); }
  void step();
  double progress() const { return finished() ? 1 : static_cast<double>(done_) / rays_.size(); }

 private:
  GpuScene& gpu_scene_;
  Box bounds_;
  std::span<const Ray> rays_;
  bool any_hit_;
  Report report_;
  Bands bands_;  // for their pacing: the rays are the pixels of an endless picture
  std::size_t done_ = 0;
};

}  // namespace rayster
