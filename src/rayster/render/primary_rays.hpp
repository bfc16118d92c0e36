// Finds the surface behind each pixel with the camera's rays.
#pragma once

#include <optional>

#include "rayster/render/gpu_scene/gpu_scene.hpp"
#include "rayster/render/pixel_queue.hpp"

namespace rayster {

/// Both give the same hits.
enum class Traversal {
  rays,   ///< one invocation for each pixel
  beams,  ///< one for each square of pixels, which falls back to single rays where they are faster
};

/// Get it from GpuScene::kept.
class PrimaryRays {
 public:
  /// Throws InputError if the environment variable RAYSTER_TRAVERSAL is neither "rays" nor "beams".
  PrimaryRays();

  /// The most pixels that are best traced at once, if nobody waits to time them. A GPU has a
  /// watchdog, and a software driver has threads to keep busy.
  int pixels_at_once() const { return software_ ? 1 << 19 : 1 << 16; }

  /// Overrides the choice, as RAYSTER_TRAVERSAL does.
  void force(std::optional<Traversal> traversal) { forced_ = traversal; }

  /// Fills the rows of `pass`, which must be set, in `hits`, as store_hit.glsl describes them for
  /// `defines`. It changes which queues are bound.
  void trace(GpuScene& gpu_scene, const TileTask& task, const gpu::Pass& pass,
             const gl::Texture& hits, gl::Defines defines = {});

  /// How many pixels the last beams left to single rays. It makes the CPU wait for the GPU.
  int left_to_single_rays() const { return unsettled_.size(); }

 private:
  Traversal traversal_for(const TileTask& task, bool aovs) const;

  bool software_;
  std::optional<Traversal> forced_;
  PixelQueue unsettled_;
};

}  // namespace rayster
