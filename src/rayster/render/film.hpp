#pragma once

#include <memory>

#include "rayster/render/integrator.hpp"

namespace rayster {

class Denoiser;
class Ground;
class ShadowFilter;

/// The side of the tiles that a picture should be cut into. A filter needs room for a margin, and
/// several times the memory.
int largest_tile(const SceneData& scene, const RenderSettings& settings);

/// One tile's picture while its samples gather. It can be looked at after any step, and is then
/// seen through its filter: that of the environment's shadows, or the denoiser.
class Film {
 public:
  /// `gpu_scene` must outlive it. Films of one GpuScene may take turns.
  Film(GpuScene& gpu_scene, TileTask task);
  Film(const Film&) = delete;
  Film& operator=(const Film&) = delete;
  ~Film();

  /// As Bands::relax.
  void relax() { bands_.relax(); }

  /// Sends off a few hundredths of a second of work: one more sample for a band of rows.
  void step();
  bool finished() const { return samples_ == samples_of(task_.settings); }
  /// How many samples every pixel has.
  int samples() const { return samples_; }
  /// From 0 to 1.
  double progress() const;

  /// The picture so far, sRGB-encoded.
  Image<Rgba8> resolve(const Display& display);
  /// The mean radiance so far, premultiplied by the alpha beside it.
  Image<glm::vec4> radiance();

 private:
  gpu::Pass bind_for_reading();
  /// The filtered means if there is a filter, and else the sums.
  const gl::Texture& filtered();

  GpuScene& gpu_scene_;
  Tile tile_;
  TileTask task_;  // its tile includes the filters' margin
  gl::Texture sums_, layers_, means_, picture_;
  std::unique_ptr<Integrator> integrator_;
  std::unique_ptr<Ground> ground_;  // until it has finished
  std::unique_ptr<ShadowFilter> shadow_filter_;
  std::unique_ptr<Denoiser> denoiser_;
  Bands bands_;
  int samples_ = 0;
  int samples_in_means_ = 0;
};

}  // namespace rayster
