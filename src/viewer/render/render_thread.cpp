#include "viewer/render/render_thread.hpp"

#include <cmath>
#include <utility>

#include "rayster/gl/headless_context.hpp"

namespace rayster::viewer {

RenderThread::RenderThread(std::optional<int> device, std::function<void()> wake)
    : wake_(std::move(wake)) {
  std::promise<void> started;
  std::future<void> start = started.get_future();
  thread_ = std::thread(&RenderThread::run, this, device, std::move(started));
  try {
    start.get();
  } catch (...) {
    thread_.join();
    throw;
  }
}

void RenderThread::set_job(const Job& job) {
  const std::lock_guard lock(mutex_);
  job_ = job;
  changed_.notify_one();
}

void RenderThread::order(const Job& job, const Save& save) {
  post([=, this](RenderScheduler& scheduler) {
    scheduler.order(job, [=, this](const Picture& picture) {
      const std::string name = save(picture);
      publish([&](News& news) { news.saved.push_back(name); });
    });
  });
}

void RenderThread::probe(const ViewState& view_state, glm::ivec2 pixel) {
  post([=, this](RenderScheduler& scheduler) {
    if (const std::optional<glm::dvec3> point = scheduler.surface_at(view_state, pixel)) {
      publish([&](News& news) { news.surface.emplace(view_state, *point); });
    }
  });
}

void RenderThread::set_paused(bool paused) {
  const std::lock_guard lock(mutex_);
  if (std::exchange(paused_, paused) != paused) changed_.notify_one();
}

void RenderThread::finish() {
  if (!thread_.joinable()) return;
  {
    const std::lock_guard lock(mutex_);
    finishing_ = true;
    changed_.notify_one();
  }
  thread_.join();
}

RenderThread::News RenderThread::take_news() {
  const std::lock_guard lock(mutex_);
  return std::exchange(news_, {});
}

void RenderThread::post(Task task) {
  const std::lock_guard lock(mutex_);
  tasks_.push_back(std::move(task));
  changed_.notify_one();
}

void RenderThread::run(std::optional<int> device, std::promise<void> started) {
  std::optional<gl::HeadlessContext> context;
  try {
    context.emplace(device);
  } catch (...) {
    started.set_exception(std::current_exception());
    return;
  }
  started.set_value();
  RenderScheduler scheduler;
  work(scheduler);
}

void RenderThread::work(RenderScheduler& scheduler) {
  for (;;) {
    std::unique_lock lock(mutex_);
    if (job_) scheduler.set_job(*std::exchange(job_, std::nullopt));
    const bool orders_only = paused_ || finishing_;
    const std::vector<Task> tasks = std::exchange(tasks_, {});
    if (const double rest = scheduler.rest(orders_only); tasks.empty() && rest > 0) {
      if (finishing_) return;
      if (std::isinf(rest)) {
        changed_.wait(lock);
      } else {
        changed_.wait_for(lock, std::chrono::duration<double>(rest));
      }
      continue;
    }
    lock.unlock();

    for (const Task& task : tasks) attempt(scheduler, task);
    attempt(scheduler, [&](RenderScheduler& /*scheduler*/) {
      if (scheduler.step(orders_only)) publish([&](News& news) { news.frame = scheduler.frame(); });
    });
  }
}

void RenderThread::attempt(RenderScheduler& scheduler, const Task& task) {
  const auto report = [&](const char* message) {
    publish([&](News& news) {
      news.errors.emplace_back(message);
      news.loaded_scene = scheduler.loaded_scene();
      news.upload_failed = scheduler.loaded_scene() != scheduler.job().view_state.loaded_scene;
    });
  };
  try {
    task(scheduler);
  } catch (const std::bad_alloc&) {
    report("out of memory");
  } catch (const std::exception& error) {
    report(error.what());
  }
}

void RenderThread::publish(const std::function<void(News&)>& add) {
  {
    const std::lock_guard lock(mutex_);
    add(news_);
  }
  wake_();
}

}  // namespace rayster::viewer
