// A frame of any size, made tile by tile in short steps. This is the only tiling loop.
#pragma once

#include <chrono>
#include <deque>

#include "rayster/render/aov.hpp"
#include "rayster/render/film.hpp"

namespace rayster {

enum class Pace {
  batch,        ///< one tile after the other, which needs the least memory
  interactive,  ///< shorter steps, and the tiles take turns so that all of `preview` improves
};

/// The AOVs come first, then the picture. Jobs of one context may take turns.
class FrameJob {
 public:
  /// `gpu_scene` must outlive it, unchanged. `settings.size` must be set.
  FrameJob(GpuScene& gpu_scene, SceneCamera camera, const RenderSettings& settings,
           FrameRequest request, Pace pace = Pace::batch);

  bool finished() const;
  void step();

  /// From 0 to 1.
  double progress() const;

  /// Ends a batch job with the picture as far as it has come. False if it has not begun.
  bool stop_early();

  /// Whole once it has finished. An interactive job's picture comes from `preview` instead.
  RenderedFrame& frame() { return frame_; }

  /// Of an interactive job: the samples that every pixel has, and the picture so far.
  int samples() const { return films_.empty() ? 0 : films_.back().samples(); }
  Image<Rgba8> preview(const Display& display);

 private:
  void step_picture();
  void collect_film();
  double area_before(std::size_t tile) const;
  double time_used() const;

  GpuScene& gpu_scene_;
  SceneCamera camera_;
  RenderSettings settings_;
  FrameRequest request_;
  Pace pace_;
  std::vector<Tile> aov_tiles_, picture_tiles_;
  std::size_t aov_tiles_done_ = 0, picture_tiles_done_ = 0;
  std::deque<Film> films_;  // of the picture's tiles in hand
  std::optional<std::chrono::steady_clock::time_point> picture_start_;
  RenderedFrame frame_;
};

/// A batch job from start to finish.
RenderedFrame render_frame(GpuScene& gpu_scene, const SceneCamera& camera,
                           const RenderSettings& settings, const FrameRequest& request);

/// The same for the depth, the triangles and `more` AOVs.
inline RenderedFrame render_aovs(GpuScene& gpu_scene, const SceneCamera& camera,
                                 const RenderSettings& settings, std::set<Output> more = {}) {
  more.insert(Output::depth);
  return render_frame(gpu_scene, camera, settings, {std::move(more), true});
}

inline Image<Rgba8> render_picture(GpuScene& gpu_scene, const SceneCamera& camera,
                                   const RenderSettings& settings) {
  return render_frame(gpu_scene, camera, settings, {{Output::color}}).color;
}

}  // namespace rayster
