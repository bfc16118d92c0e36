#pragma once

#include <map>

#include "rayster/render/frame_job.hpp"
#include "viewer/render/analysis.hpp"
#include "viewer/render/picture.hpp"

namespace rayster::viewer {

/// A loaded scene on the GPU.
struct Upload {
  explicit Upload(std::shared_ptr<const LoadedScene> loaded)
      : loaded_scene(std::move(loaded)), gpu_scene(loaded_scene->scene) {}

  std::shared_ptr<const LoadedScene> loaded_scene;
  GpuScene gpu_scene;
};

/// How far a mode's picture has come.
struct SampleCount {
  int samples = 0, wanted = 1;  ///< for each pixel; there is no picture before the first
  double seconds = 0;           ///< spent on it

  bool finished() const { return samples == wanted; }
};

/// Every mode's picture from one view state. Each is made in short steps, when it is asked for, and
/// kept. A finished view is what `rayster render` writes, byte for byte.
class FrameCache {
 public:
  FrameCache(std::shared_ptr<Upload> upload, ViewState view_state);

  const ViewState& view_state() const { return view_state_; }

  void step(Mode mode);
  SampleCount progress(Mode mode) const;
  /// Only once it has a sample.
  Picture picture(Mode mode, const Display& display);

  /// A step towards `analysis`, which is null until then.
  void analyse();
  const std::shared_ptr<const Analysis>& analysis() const { return analysis_; }

 private:
  struct Shading {
    std::unique_ptr<FrameJob> job;
    double seconds = 0;
    int samples() const { return job ? job->samples() : -1; }
  };

  std::unique_ptr<FrameJob> make_job(View view, FrameRequest request) const;
  void judge_strip();
  void draw_aov(Mode mode);

  std::shared_ptr<Upload> upload_;
  ViewState view_state_;
  glm::ivec2 size_;
  std::map<View, Shading> shadings_;
  std::map<Mode, Picture> aov_pictures_;
  std::map<Mode, double> aov_seconds_;
  std::unique_ptr<FrameJob> depths_, normals_;
  std::shared_ptr<Analysis> unjudged_;
  int judged_rows_ = 0;
  std::shared_ptr<const Analysis> analysis_;
};

/// The world point that the ray through a pixel's centre hits.
std::optional<glm::dvec3> surface_at(GpuScene& gpu_scene, const ViewState& view_state,
                                     glm::ivec2 pixel);

}  // namespace rayster::viewer
