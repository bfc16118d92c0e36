// The main loop: input changes the State, the State names a Job, and the RenderThread's newest
// Preview is drawn. It sleeps whenever none of them has anything new.
#include "viewer/viewer.hpp"

#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <utility>

#include "cli/process/console.hpp"
#include "rayster/image/png.hpp"
#include "rayster/io/cameras/camera_writer.hpp"
#include "viewer/input/controls.hpp"
#include "viewer/io/loader.hpp"
#include "viewer/io/saving.hpp"
#include "viewer/platform/clock.hpp"
#include "viewer/platform/window.hpp"
#include "viewer/render/render_thread.hpp"
#include "viewer/ui/overlay.hpp"
#include "viewer/ui/panel.hpp"
#include "viewer/ui/theme.hpp"

namespace rayster::viewer {

namespace {

constexpr double tick = 1.0 / 60;  // seconds

// Line by line, and at once: whoever reads it need not wait for the window to close.
void print_result(std::string_view text) {
  while (!text.empty()) {
    const std::string_view line = text.substr(0, text.find('\n'));
    std::puts(cli::printable(line).c_str());
    text.remove_prefix(std::min(line.size() + 1, text.size()));
  }
  std::fflush(stdout);
}

class Viewer {
 public:
  Viewer(const cli::SceneOptions& options, Mode mode)
      : options_(options),
        loader_(options),
        render_thread_(options.device, Window::wake),
        state_(loader_.take_news().value_or(Loader::News{}).loaded_scene) {
    state_.mode = mode;
    state_.settings = options.settings;
    state_.display = options.settings.display;
    state_.display.exposure =
        state_.loaded_scene->metered_exposure.value_or(state_.display.exposure);
  }
  Viewer(const Viewer&) = delete;
  Viewer& operator=(const Viewer&) = delete;
  ~Viewer() { loader_.stop(); }  // before the window that it wakes is gone

  int run() {
    open_window();
    loader_.start(Window::wake);
    while (!quit_ && !window_.closed()) {
      const double until_due = std::min(next_draw(), notice_until_) - seconds_now();
      take_input(window_.wait(controls_.flying() ? std::min(until_due, tick) : until_due));
      take_loader_news();
      take_render_news();
      follow_state();
      if (seconds_now() >= next_draw()) draw();
    }
    return finish();
  }

 private:
  void open_window() {
    const glm::ivec2 panel(panel_pixels(), 0);
    glm::ivec2 size = state_.navigator.size();
    if (!options_.size) {
      size = glm::round(glm::vec2(size) * window_.scale());
      const glm::ivec2 room = glm::max(window_.largest_size() - panel, 64);
      if (size.x > room.x || size.y > room.y) size = fitted(size, room * 9 / 10);
    }
    window_.show(size + panel);
    lay_out();
    follow_state();
  }

  int panel_pixels() const { return static_cast<int>(std::round(panel_width * window_.scale())); }

  void lay_out() {
    const glm::ivec2 size = window_.size();
    has_panel_ = state_.panel_shown && size.x > panel_pixels();
    state_.set_room(size - glm::ivec2(has_panel_ ? panel_pixels() : 0, 0));
    controls_.set_scale(window_.scale());
  }

  // ImGui needs a second frame to settle.
  void redraw() { frames_owed_ = 2; }

  double next_draw() const {
    return frames_owed_ > 0 && !window_.minimized() ? drawn_at_ + tick : INFINITY;
  }

  void take_input(const Window::Input& input) {
    if (input.any) lay_out();
    for (const Event& event : input.events) {
      perform(controls_.handle(event, state_));
      if (state_.panel_shown != has_panel_) lay_out();
    }
    controls_.advance(seconds_now(), state_);
    if (!input.dropped.empty()) loader_.open(input.dropped[0]);
    // A moving camera is drawn when its picture comes. On a CPU, drawing sooner would delay that.
    if (input.any || (!input.events.empty() && !controls_.dragging_camera())) redraw();
    if (seconds_now() >= notice_until_) tell("", INFINITY);
  }

  void take_loader_news() {
    if (std::exchange(loading_, loader_.busy()) != loading_) redraw();
    const std::optional<Loader::News> news = loader_.take_news();
    if (!news) return;
    if (news->loaded_scene) {
      adopt(news->loaded_scene);
      tell("Loaded " + news->loaded_scene->path.string());
    }
    load_error_ = news->error;
    if (!load_error_.empty()) cli::print_error(load_error_);
    redraw();
  }

  // The camera stays where the user put it. One that was left alone follows the file.
  void adopt(const std::shared_ptr<const LoadedScene>& loaded_scene) {
    const bool same_file = loaded_scene->path == state_.loaded_scene->path;
    state_.loaded_scene = loaded_scene;
    if (!same_file) {
      state_.display.exposure =
          loaded_scene->metered_exposure.value_or(options_.settings.display.exposure);
    }
    if (!same_file || state_.camera_index >= loaded_scene->cameras.size()) {
      state_.camera_index = loaded_scene->first_camera;
    }
    if (same_file &&
        (state_.navigator.moved() || (loaded_scene->scene.cameras.empty() && !options_.camera))) {
      state_.navigator.set_bounds(loaded_scene->bounds);
    } else {
      state_.choose_camera(state_.camera_index);
    }
    if (!same_file) state_.pixel.reset();
  }

  void take_render_news() {
    RenderThread::News news = render_thread_.take_news();
    if (news.frame) {
      frame_ = std::move(*news.frame);
      frames_owed_ = std::max(frames_owed_, 1);
    }
    if (news.surface && news.surface->first == ViewState(state_)) {
      state_.navigator.set_pivot(news.surface->second);
      tell("", 1);
      pivot_shown_ = true;
    }
    for (const std::string& saved : news.saved) tell("Saved " + saved);
    unsaved_ -= std::ssize(news.saved);
    if (news.errors.empty()) return;
    if (!news.loaded_scene) throw system_error("{}", news.errors[0]);  // there is nothing to show
    for (const std::string& error : news.errors) report(error);
    if (news.upload_failed) {
      adopt(news.loaded_scene);
      load_error_ = std::exchange(error_, "");
    }
  }

  void follow_state() {
    state_.set_room(state_.room);
    window_.set_title(fmt::format("{} - {} - rayster",
                                  cli::printable(state_.loaded_scene->path.filename().string()),
                                  name_of(state_.mode)));
    render_thread_.set_paused(window_.minimized());
    if (const Job job(state_); job != job_) {
      job_ = job;
      render_thread_.set_job(job);
      error_.clear();
    }
    if (waiting_ != Action::none && analysis_is_current()) {
      perform(std::exchange(waiting_, Action::none));
    }
  }

  bool analysis_is_current() const {
    return frame_.analysis && frame_.analysis->view_state == ViewState(state_);
  }

  void perform(Action action) {
    try {
      switch (action) {
        case Action::none:
          return;
        case Action::quit:
          quit_ = true;
          break;
        case Action::save_picture:
          render_thread_.order(Job(state_), picture_saver(state_.mode));
          ++unsaved_;
          tell("The picture will be saved when it is finished", 60);
          break;
        case Action::save_picture_now:
          if (frame_.picture.sides.empty()) break;
          tell("Saved " + picture_saver(frame_.job.mode)(frame_.picture));
          break;
        case Action::save_camera:
          save_camera();
          break;
        case Action::reload:
          loader_.open(state_.loaded_scene->path);
          break;
        case Action::report_pixel:
        case Action::next_difference:
          inspect_pixel(action);
          break;
        case Action::pivot_at_pixel:
          if (state_.pixel) render_thread_.probe(ViewState(state_), *state_.pixel);
          state_.pixel.reset();
          break;
      }
    } catch (const SystemError& error) {
      report(error.what());
    }
    redraw();
  }

  // It may be called in any thread, and returns the file's name.
  RenderThread::Save picture_saver(Mode mode) const {
    const std::string prefix =
        fmt::format("{}-{}", state_.loaded_scene->path.stem().string(), name_of(mode));
    return [prefix, divider = state_.divider](const Picture& picture) {
      std::string name = write_new_file(prefix, ".png", encode_png(picture.joined(divider)));
      print_result(name);
      return name;
    };
  }

  void save_camera() {
    const Path file = write_new_file(state_.loaded_scene->path.stem().string() + "-camera", ".json",
                                     encode_camera(state_.navigator.camera()));
    const std::string command = render_command(state_, options_, file);
    print_result(file.string() + "\n" + command);
    tell(fmt::format("Saved {}. To render it:\n{}", file.string(), command), 8);
  }

  void inspect_pixel(Action action) {
    if (!analysis_is_current()) {
      waiting_ = action;
      return;
    }
    if (action == Action::next_difference) {
      const std::optional<glm::ivec2> next = next_difference(frame_.analysis->report, state_.pixel);
      if (!next) return tell("Every pixel agrees");
      state_.pixel = next;
    }
    if (state_.pixel) print_result(inspection_text(inspect(*frame_.analysis, *state_.pixel)));
  }

  void tell(std::string text, double seconds = 3) {
    notice_ = std::move(text);
    notice_until_ = seconds_now() + seconds;
    pivot_shown_ = false;
    redraw();
  }

  void report(const std::string& error) {
    if (std::exchange(error_, error) != error) cli::print_error(error);
    tell("", INFINITY);
  }

  std::vector<Notice> notices() const {
    std::vector<Notice> all;
    if (!load_error_.empty()) {
      all.push_back(
          {cli::printable(load_error_.substr(0, 500)) + "\nThis is the last scene that loaded.",
           true});
    }
    if (!error_.empty()) all.push_back({cli::printable(error_), true});
    if (loading_ || (frame_.job.view_state.loaded_scene != state_.loaded_scene && error_.empty())) {
      all.push_back({"Loading"});
    } else if (!notice_.empty()) {
      all.push_back({notice_});
    }
    return all;
  }

  void draw() {
    --frames_owed_;
    drawn_at_ = seconds_now();
    window_.begin_frame();
    std::vector<void*> textures;
    for (const auto& side : frame_.picture.sides) {
      textures.push_back(window_.texture(textures.size(), side));
    }
    draw_picture(state_, textures, controls_.at_divider(state_));
    if (state_.pixel) draw_pixel_mark(state_, *state_.pixel);
    if (pivot_shown_ || controls_.orbiting()) draw_pivot_mark(state_);
    draw_notices(state_, notices());
    const Action action =
        has_panel_ ? draw_panel(state_, frame_, analysis_is_current()) : Action::none;
    window_.end_frame();
    perform(action);
    if (Job(state_) != job_) redraw();
    follow_state();
  }

  // Pictures that were asked for are still saved.
  int finish() {
    window_.hide();
    if (unsaved_ > 0 && isatty(STDERR_FILENO) != 0) {
      cli::print_error("finishing the picture that was asked for; Ctrl-C gives it up");
    }
    render_thread_.finish();
    const std::vector<std::string> errors = render_thread_.take_news().errors;
    for (const std::string& error : errors) cli::print_error(error);
    return errors.empty() ? cli::exit_done : cli::exit_system_failed;
  }

  const cli::SceneOptions& options_;
  Loader loader_;
  Window window_;
  RenderThread render_thread_;
  State state_;
  Controls controls_;
  Job job_;
  Preview frame_;

  bool quit_ = false, has_panel_ = true, loading_ = false;
  Action waiting_ = Action::none;  // for the analysis
  std::ptrdiff_t unsaved_ = 0;     // pictures ordered from the render thread
  int frames_owed_ = 2;
  double drawn_at_ = 0;
  std::string load_error_;  // until a load succeeds
  std::string error_;       // until the job changes
  std::string notice_;
  bool pivot_shown_ = false;  // in the notice's stead
  double notice_until_ = INFINITY;
};

}  // namespace

int run(const cli::SceneOptions& options, Mode mode) {
  return Viewer(options, mode).run();
}

}  // namespace rayster::viewer
