#pragma once

#include <condition_variable>
#include <future>
#include <mutex>
#include <thread>

#include "viewer/render/render_scheduler.hpp"

namespace rayster::viewer {

/// Runs a RenderScheduler in a thread of its own, in the same kind of context as `rayster render`.
/// So the window answers while shaders compile or a scene is uploaded.
class RenderThread {
 public:
  /// Returns the name of the file that it wrote.
  using Save = std::function<std::string(const Picture&)>;

  /// What has happened since the last look.
  struct News {
    std::optional<Preview> frame;
    std::optional<std::pair<ViewState, glm::dvec3>> surface;  ///< the answer to `probe`
    std::vector<std::string> saved, errors;
    std::shared_ptr<const LoadedScene>
        loaded_scene;  ///< with errors: the last that could be uploaded
    bool upload_failed = false;
  };

  /// `wake` is called from the render thread's thread when there is news. Throws SystemError if
  /// there is no OpenGL.
  RenderThread(std::optional<int> device, std::function<void()> wake);
  RenderThread(const RenderThread&) = delete;
  RenderThread& operator=(const RenderThread&) = delete;
  ~RenderThread() { finish(); }

  void set_job(const Job& job);
  /// `save` is called from the render thread's thread.
  void order(const Job& job, const Save& save);
  void probe(const ViewState& view_state, glm::ivec2 pixel);
  /// Only orders are worked on while it is paused.
  void set_paused(bool paused);
  /// Completes the orders and ends the thread.
  void finish();

  News take_news();

 private:
  using Task = std::function<void(RenderScheduler&)>;

  void post(Task task);
  void run(std::optional<int> device, std::promise<void> started);
  void work(RenderScheduler& scheduler);
  void attempt(RenderScheduler& scheduler, const Task& task);
  void publish(const std::function<void(News&)>& add);

  std::function<void()> wake_;
  std::mutex mutex_;  // guards all from `job_` to `news_`
  std::condition_variable changed_;
  std::optional<Job> job_;
  std::vector<Task> tasks_;
  bool paused_ = false, finishing_ = false;
  News news_;
  std::thread thread_;
};

}  // namespace rayster::viewer
