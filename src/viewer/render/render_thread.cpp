#include "viewer/render/render_thread.hpp"

#include <cmath>
#include <utility>

#include "rayster/gl/headless_context.hpp"

namespace rayster::viewer {

Painter::Painter(std::optional<int> device, std::function<void()> wake) : wake_(std::move(wake)) {
  std::promise<void> started;
  std::future<void> start = started.get_future();
  thread_ = std::thread(&Painter::run, this, device, std::move(started));
  try {
    start.get();
  } catch (...) {
    thread_.join();
    throw;
  }
}

void Painter::set_job(const Job& job) {
  const std::lock_guard lock(mutex_);
  job_ = job;
  changed_.notify_one();
}

void Painter::order(const Job& job, const Save& save) {
  post([=, this](Easel& easel) {
    easel.order(job, [=, this](const Picture& picture) {
      const std::string name = save(picture);
      publish([&](News& news) { news.saved.push_back(name); });
    });
  });
}

void Painter::probe(const Vantage& vantage, glm::ivec2 pixel) {
  post([=, this](Easel& easel) {
    if (const std::optional<glm::dvec3> point = easel.surface_at(vantage, pixel)) {
      publish([&](News& news) { news.surface.emplace(vantage, *point); });
    }
  });
}

void Painter::set_paused(bool paused) {
  const std::lock_guard lock(mutex_);
  if (std::exchange(paused_, paused) != paused) changed_.notify_one();
}

void Painter::finish() {
  if (!thread_.joinable()) return;
  {
    const std::lock_guard lock(mutex_);
    finishing_ = true;
    changed_.notify_one();
  }
  thread_.join();
}

Painter::News Painter::take_news() {
  const std::lock_guard lock(mutex_);
  return std::exchange(news_, {});
}

void Painter::post(Task task) {
  const std::lock_guard lock(mutex_);
  tasks_.push_back(std::move(task));
  changed_.notify_one();
}

void Painter::run(std::optional<int> device, std::promise<void> started) {
  std::optional<gl::HeadlessContext> context;
  try {
    context.emplace(device);
  } catch (...) {
    started.set_exception(std::current_exception());
    return;
  }
  started.set_value();
  Easel easel;
  work(easel);
}

void Painter::work(Easel& easel) {
  for (;;) {
    std::unique_lock lock(mutex_);
    if (job_) easel.set_job(*std::exchange(job_, std::nullopt));
    const bool orders_only = paused_ || finishing_;
    const std::vector<Task> tasks = std::exchange(tasks_, {});
    if (const double rest = easel.rest(orders_only); tasks.empty() && rest > 0) {
      if (finishing_) return;
      if (std::isinf(rest)) {
        changed_.wait(lock);
      } else {
        changed_.wait_for(lock, std::chrono::duration<double>(rest));
      }
      continue;
    }
    lock.unlock();

    for (const Task& task : tasks) attempt(easel, task);
    attempt(easel, [&](Easel& /*easel*/) {
      if (easel.step(orders_only)) publish([&](News& news) { news.frame = easel.frame(); });
    });
  }
}

void Painter::attempt(Easel& easel, const Task& task) {
  const auto report = [&](const char* message) {
    publish([&](News& news) {
      news.errors.emplace_back(message);
      news.stage = easel.stage();
      news.upload_failed = easel.stage() != easel.job().vantage.stage;
    });
  };
  try {
    task(easel);
  } catch (const std::bad_alloc&) {
    report("out of memory");
  } catch (const std::exception& error) {
    report(error.what());
  }
}

void Painter::publish(const std::function<void(News&)>& add) {
  {
    const std::lock_guard lock(mutex_);
    add(news_);
  }
  wake_();
}

}  // namespace rayster::viewer
