#include "viewer/render/render_scheduler.hpp"

#include <algorithm>
#include <cmath>

#include "viewer/platform/clock.hpp"

namespace rayster::viewer {

namespace {

constexpr double rough_seconds = 0.035;  // what a picture may take while the camera moves
constexpr double fewest_rough_pixels = 96 * 64, first_rough_pixels = 200 * 150;
constexpr double settling_seconds = 0.12;

double pixels_of(const Vantage& vantage) {
  return static_cast<double>(vantage.settings.size.x) * vantage.settings.size.y;
}

}  // namespace

void Easel::set_job(Job job) {
  if (job.vantage != job_.vantage) still_at_ = seconds_now() + settling_seconds;
  job_ = std::move(job);
  working_ = true;
  shown_ = false;
}

void Easel::order(const Job& job, Save save) {
  orders_.push_back({job, std::move(save), canvas_for(job.vantage)});
}

std::optional<glm::dvec3> Easel::surface_at(const Vantage& vantage, glm::ivec2 pixel) {
  if (vantage.stage != stage()) return std::nullopt;
  return viewer::surface_at(upload_->renderer, vantage, pixel);
}

double Easel::rest(bool orders_only) const {
  if (working_ && !orders_only) return shown_ ? std::max(still_at_ - seconds_now(), 0.0) : 0;
  return orders_.empty() ? INFINITY : 0;
}

bool Easel::step(bool orders_only) {
  const bool for_job = working_ && !orders_only;
  try {
    // A picture that is ready to be saved need not wait for the match.
    const bool ready =
        !orders_.empty() && orders_[0].canvas->progress(orders_[0].job.mode).finished();
    if (for_job && !ready) return step_job();
  } catch (...) {
    working_ = false;
    throw;
  }
  if (!orders_.empty()) step_order();
  return false;
}

std::shared_ptr<Canvas> Easel::canvas_for(const Vantage& vantage) {
  if (canvas_ && canvas_->vantage() == vantage) return canvas_;
  if (vantage.stage != stage()) upload_ = std::make_shared<Upload>(vantage.stage);
  auto canvas = std::make_shared<Canvas>(upload_, vantage);
  if (vantage == job_.vantage) canvas_ = canvas;
  return canvas;
}

bool Easel::step_job() {
  Canvas& canvas = *canvas_for(job_.vantage);
  const Progress before = canvas.progress(job_.mode);
  if (!shown_) {
    shown_ = true;
    // When only the view changes, a short wait is better than a blurred flash.
    const bool can_wait = frame_.job.vantage == job_.vantage && frame_.progress.samples > 0 &&
                          pixels_of(job_.vantage) < 4 * rough_pixels_[job_.mode];
    if (before.samples > 0) {
      show_canvas();
    } else if (!can_wait) {
      show_rough();
    }
    return before.samples > 0 || !can_wait;
  }
  if (before.samples > 0 && !canvas.analysis()) {
    canvas.analyse();
    if (!canvas.analysis()) return false;
    frame_.analysis = canvas.analysis();
    return true;
  }
  if (!before.finished()) canvas.step(job_.mode);
  const Progress after = canvas.progress(job_.mode);
  working_ = !after.finished() || !canvas.analysis();
  const bool due = before.samples == 0 || after.finished() || seconds_now() >= show_at_;
  if (after.samples == before.samples || !due) return false;
  show_canvas();
  return true;
}

void Easel::step_order() {
  Order order = std::move(orders_.front());
  orders_.pop_front();
  if (order.canvas->progress(order.job.mode).finished()) {
    order.save(order.canvas->picture(order.job.mode, order.job.display));
  } else {
    order.canvas->step(order.job.mode);
    orders_.push_front(std::move(order));
  }
}

void Easel::show_rough() {
  double& pixels = rough_pixels_[job_.mode];
  if (pixels == 0) pixels = first_rough_pixels;
  const double start = seconds_now();
  Canvas rough(upload_, job_.vantage.rough(pixels));
  while (!rough.progress(job_.mode).finished()) rough.step(job_.mode);
  frame_.picture = rough.picture(job_.mode, job_.display);
  frame_.job = job_;
  frame_.progress = {0, canvas_->progress(job_.mode).wanted};
  frame_.seconds_per_frame = seconds_now() - start;
  if (rough.analysis()) frame_.analysis = rough.analysis();

  // In small steps, since one slow frame may only have compiled a shader, and with some slack,
  // since a size that keeps changing shimmers.
  const double headroom = rough_seconds / frame_.seconds_per_frame;
  if (headroom < 0.75 || headroom > 1.25) pixels *= std::clamp(headroom, 0.6, 2.0);
  pixels = std::max(std::min(pixels, pixels_of(job_.vantage)), fewest_rough_pixels);
}

void Easel::show_canvas() {
  const double start = seconds_now();
  frame_.picture = canvas_->picture(job_.mode, job_.display);
  frame_.job = job_;
  frame_.progress = canvas_->progress(job_.mode);
  frame_.seconds_per_frame = frame_.progress.seconds / frame_.progress.samples;
  if (canvas_->analysis()) frame_.analysis = canvas_->analysis();
  // Developing, and denoising above all, must leave most of the time to the samples.
  show_at_ = seconds_now() + std::max(0.2, 4 * (seconds_now() - start));
}

}  // namespace rayster::viewer
