#include "viewer/render/render_scheduler.hpp"

#include <algorithm>
#include <cmath>

#include "viewer/platform/clock.hpp"

namespace rayster::viewer {

namespace {

constexpr double rough_seconds = 0.035;  // what a picture may take while the camera moves
constexpr double fewest_rough_pixels = 96 * 64, first_rough_pixels = 200 * 150;
constexpr double settling_seconds = 0.12;

double pixels_of(const ViewState& view_state) {
  return static_cast<double>(view_state.settings.size.x) * view_state.settings.size.y;
}

}  // namespace

void RenderScheduler::set_job(Job job) {
  if (job.view_state != job_.view_state) still_at_ = seconds_now() + settling_seconds;
  job_ = std::move(job);
  working_ = true;
  shown_ = false;
}

void RenderScheduler::order(const Job& job, Save save) {
  orders_.push_back({job, std::move(save), cache_for(job.view_state)});
}

std::optional<glm::dvec3> RenderScheduler::surface_at(const ViewState& view_state,
                                                      glm::ivec2 pixel) {
  if (view_state.loaded_scene != loaded_scene()) return std::nullopt;
  return viewer::surface_at(upload_->gpu_scene, view_state, pixel);
}

double RenderScheduler::rest(bool orders_only) const {
  if (working_ && !orders_only) return shown_ ? std::max(still_at_ - seconds_now(), 0.0) : 0;
  return orders_.empty() ? INFINITY : 0;
}

bool RenderScheduler::step(bool orders_only) {
  const bool for_job = working_ && !orders_only;
  try {
    // A picture that is ready to be saved need not wait for the match.
    const bool ready =
        !orders_.empty() && orders_[0].cache->progress(orders_[0].job.mode).finished();
    if (for_job && !ready) return step_job();
  } catch (...) {
    working_ = false;
    throw;
  }
  if (!orders_.empty()) step_order();
  return false;
}

std::shared_ptr<FrameCache> RenderScheduler::cache_for(const ViewState& view_state) {
  if (cache_ && cache_->view_state() == view_state) return cache_;
  if (view_state.loaded_scene != loaded_scene())
    upload_ = std::make_shared<Upload>(view_state.loaded_scene);
  auto cache = std::make_shared<FrameCache>(upload_, view_state);
  if (view_state == job_.view_state) cache_ = cache;
  return cache;
}

bool RenderScheduler::step_job() {
  FrameCache& cache = *cache_for(job_.view_state);
  const SampleCount before = cache.progress(job_.mode);
  if (!shown_) {
    shown_ = true;
    // When only the view changes, a short wait is better than a blurred flash.
    const bool can_wait = frame_.job.view_state == job_.view_state && frame_.progress.samples > 0 &&
                          pixels_of(job_.view_state) < 4 * rough_pixels_[job_.mode];
    if (before.samples > 0) {
      show_cached();
    } else if (!can_wait) {
      show_rough();
    }
    return before.samples > 0 || !can_wait;
  }
  if (before.samples > 0 && !cache.analysis()) {
    cache.analyse();
    if (!cache.analysis()) return false;
    frame_.analysis = cache.analysis();
    return true;
  }
  if (!before.finished()) cache.step(job_.mode);
  const SampleCount after = cache.progress(job_.mode);
  working_ = !after.finished() || !cache.analysis();
  const bool due = before.samples == 0 || after.finished() || seconds_now() >= show_at_;
  if (after.samples == before.samples || !due) return false;
  show_cached();
  return true;
}

void RenderScheduler::step_order() {
  Order order = std::move(orders_.front());
  orders_.pop_front();
  if (order.cache->progress(order.job.mode).finished()) {
    order.save(order.cache->picture(order.job.mode, order.job.display));
  } else {
    order.cache->step(order.job.mode);
    orders_.push_front(std::move(order));
  }
}

void RenderScheduler::show_rough() {
  double& pixels = rough_pixels_[job_.mode];
  if (pixels == 0) pixels = first_rough_pixels;
  const double start = seconds_now();
  FrameCache rough(upload_, job_.view_state.rough(pixels));
  while (!rough.progress(job_.mode).finished()) rough.step(job_.mode);
  frame_.picture = rough.picture(job_.mode, job_.display);
  frame_.job = job_;
  frame_.progress = {0, cache_->progress(job_.mode).wanted};
  frame_.seconds_per_frame = seconds_now() - start;
  if (rough.analysis()) frame_.analysis = rough.analysis();

  // In small steps, since one slow frame may only have compiled a shader, and with some slack,
  // since a size that keeps changing shimmers.
  const double headroom = rough_seconds / frame_.seconds_per_frame;
  if (headroom < 0.75 || headroom > 1.25) pixels *= std::clamp(headroom, 0.6, 2.0);
  pixels = std::max(std::min(pixels, pixels_of(job_.view_state)), fewest_rough_pixels);
}

void RenderScheduler::show_cached() {
  const double start = seconds_now();
  frame_.picture = cache_->picture(job_.mode, job_.display);
  frame_.job = job_;
  frame_.progress = cache_->progress(job_.mode);
  frame_.seconds_per_frame = frame_.progress.seconds / frame_.progress.samples;
  if (cache_->analysis()) frame_.analysis = cache_->analysis();
  // Developing, and denoising above all, must leave most of the time to the samples.
  show_at_ = seconds_now() + std::max(0.2, 4 * (seconds_now() - start));
}

}  // namespace rayster::viewer
