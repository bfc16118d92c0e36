#pragma once

#include <functional>

#include "viewer/render/frame_cache.hpp"

namespace rayster::viewer {

/// The picture that the window wants.
struct Job {
  Job() = default;
  explicit Job(const State& state) : view_state(state), mode(state.mode), display(state.display) {}

  bool operator==(const Job& other) const {
    return view_state == other.view_state && mode == other.mode &&
           display.exposure == other.display.exposure && display.tonemap == other.display.tonemap;
  }

  ViewState view_state;
  Mode mode = Mode::raytrace;
  Display display;
};

/// The newest picture, and what is known of it.
struct Preview {
  Job job;
  Picture picture;       ///< smaller than the job's size while it is rough
  SampleCount progress;  ///< no samples while it is rough
  double seconds_per_frame = 0;
  std::shared_ptr<const Analysis> analysis;  ///< the newest, which may be of an earlier view state
};

/// Decides what to render next: a rough picture at once, the first sample at full size when the
/// camera rests, then the match, the other samples, and last any picture that waits to be saved.
/// It needs a current context.
class RenderScheduler {
 public:
  using Save = std::function<void(const Picture&)>;

  void set_job(Job job);
  /// `save` gets the finished picture, whatever jobs come in the meantime.
  void order(const Job& job, Save save);
  std::optional<glm::dvec3> surface_at(const ViewState& view_state, glm::ivec2 pixel);

  /// Seconds until `step` has something to do; infinite if all is done.
  double rest(bool orders_only) const;
  /// Works for a moment. True if `frame` changed. Work that throws is not tried again.
  bool step(bool orders_only);

  const Job& job() const { return job_; }
  const Preview& frame() const { return frame_; }
  /// The loaded scene that was last uploaded with success.
  std::shared_ptr<const LoadedScene> loaded_scene() const {
    return upload_ ? upload_->loaded_scene : nullptr;
  }

 private:
  struct Order {
    Job job;
    Save save;
    std::shared_ptr<FrameCache> cache;
  };

  std::shared_ptr<FrameCache> cache_for(const ViewState& view_state);
  bool step_job();
  void step_order();
  void show_rough();
  void show_cached();

  Job job_;
  bool working_ = false;  // on the job
  bool shown_ = false;    // whether the frame is of this job
  double still_at_ = 0;   // when the camera counts as resting
  double show_at_ = 0;    // when further samples are worth showing
  std::shared_ptr<Upload> upload_;
  std::shared_ptr<FrameCache> cache_;
  std::map<Mode, double> rough_pixels_;
  std::deque<Order> orders_;
  Preview frame_;
};

}  // namespace rayster::viewer
