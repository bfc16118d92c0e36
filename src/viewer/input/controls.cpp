#include "viewer/input/controls.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <glm/geometric.hpp>

namespace rayster::viewer {

namespace {

constexpr double click_slack = 3;     // pixels that a hand may slip
constexpr double divider_reach = 10;  // pixels
constexpr double double_click_time = 0.4;

// In view space; zero for a key that does not fly.
glm::dvec3 flight_of(int key) {
  const auto axis = [&](int less, int more) { return int{key == more} - int{key == less}; };
  return {axis('A', 'D'), axis('Q', 'E'), axis('W', 'S')};
}

Action nudge_pixel(int key, State& state) {
  const glm::ivec2 step(int{key == key_right} - int{key == key_left},
                        int{key == key_down} - int{key == key_up});
  if (!state.pixel || step == glm::ivec2(0)) return Action::none;
  state.pixel = glm::clamp(*state.pixel + step, glm::ivec2(0), state.navigator.size() - 1);
  return Action::report_pixel;
}

}  // namespace

Action Controls::handle(const Event& event, State& state) {
  advance(event.time, state);
  mouse_ = event.position;
  switch (event.kind) {
    case Event::Kind::press:
      press(event, state);
      break;
    case Event::Kind::move:
      move(event, state);
      break;
    case Event::Kind::release:
      return release(event, state);
    case Event::Kind::scroll:
      if (mouse_.x < state.room.x) state.navigator.zoom(std::pow(1.15, event.notches));
      break;
    case Event::Kind::key_press:
      return press_key(event, state);
    case Event::Kind::key_repeat:
      return nudge_pixel(event.key, state);
    case Event::Kind::key_release:
      held_.erase(event.key);
      if (event.key == key_shift) fast_ = false;
      break;
  }
  return Action::none;
}

void Controls::advance(double time, State& state) {
  const double seconds = std::min(time - flown_until_, 0.25);  // no leap after a stall
  flown_until_ = time;
  glm::dvec3 direction(0);
  for (const int key : held_) direction += flight_of(key);
  if (direction == glm::dvec3(0) || seconds <= 0) return;
  state.navigator.fly(glm::normalize(direction), fast_ ? 4 * seconds : seconds);
}

bool Controls::at_divider(const State& state) const {
  if (drag_ != Drag::none) return drag_ == Drag::divider;
  return state.mode == Mode::split && mouse_.x < state.room.x &&
         std::abs(mouse_.x - state.corner().x - state.divider_column()) <= divider_reach * scale_;
}

void Controls::press(const Event& event, const State& state) {
  if (drag_ != Drag::none || mouse_.x >= state.room.x) return;
  if (event.button != Button::left || event.shift) {
    drag_ = Drag::pan;
  } else if (event.control) {
    drag_ = Drag::look;
  } else {
    drag_ = at_divider(state) ? Drag::divider : Drag::orbit;
  }
  button_ = event.button;
  anchor_ = mouse_;
  still_a_click_ = true;
}

void Controls::move(const Event& event, State& state) {
  const glm::dvec2 motion = event.position - anchor_;
  if (drag_ == Drag::none || (still_a_click_ && glm::length(motion) <= click_slack * scale_))
    return;
  still_a_click_ = false;
  anchor_ = event.position;
  Navigator& navigator = state.navigator;
  if (drag_ == Drag::divider) {
    state.divider = std::clamp((mouse_.x - state.corner().x) / navigator.size().x, 0.0, 1.0);
  } else if (drag_ == Drag::pan) {
    navigator.pan(motion);
  } else if (drag_ == Drag::look || flying()) {
    navigator.look_around(motion);
  } else {
    navigator.orbit(motion);
  }
}

Action Controls::release(const Event& event, State& state) {
  if (drag_ == Drag::none || event.button != button_) return Action::none;
  drag_ = Drag::none;
  const std::optional<Event> earlier = std::exchange(last_click_, std::nullopt);
  if (!still_a_click_ || button_ != Button::left) return Action::none;

  const glm::ivec2 pixel = glm::ivec2(glm::floor(anchor_)) - state.corner();
  if (pixel != glm::clamp(pixel, glm::ivec2(0), state.navigator.size() - 1)) return Action::none;
  state.pixel = pixel;
  if (earlier && event.time - earlier->time <= double_click_time &&
      glm::distance(earlier->position, event.position) <= click_slack * scale_) {
    return Action::pivot_at_pixel;
  }
  last_click_ = event;
  return Action::report_pixel;
}

Action Controls::press_key(const Event& event, State& state) {
  const int key = event.key;
  if (key == key_shift) fast_ = true;
  if (event.control) return Action::none;
  if (flight_of(key) != glm::dvec3(0)) {
    held_.insert(key);
    state.navigator.fly(flight_of(key), 1.0 / 60);  // so that the shortest tap does something
  }
  if (key >= '1' && key < '1' + std::ssize(mode_names)) state.mode = static_cast<Mode>(key - '1');
  switch (key) {
    case key_tab:
      state.mode = state.mode == Mode::raster ? Mode::raytrace : Mode::raster;
      break;
    case 'F':
      state.navigator.frame();
      break;
    case 'O':
      state.navigator.switch_projection();
      break;
    case '0':
      state.choose_camera(state.camera_index);
      break;
    case '[':
    case ']':
      state.choose_camera(state.camera_index +
                          (key == ']' ? 1 : state.loaded_scene->cameras.size() - 1));
      break;
    case '-':
    case '=':
      state.display.exposure =
          std::clamp(state.display.exposure + (key == '-' ? -0.5F : 0.5F), -64.0F, 64.0F);
      break;
    case 'H':
      state.panel_shown = !state.panel_shown;
      break;
    case 'P':
      return event.shift ? Action::save_picture_now : Action::save_picture;
    case 'C':
      return Action::save_camera;
    case 'R':
      return Action::reload;
    case 'N':
      return Action::next_difference;
    case key_escape:
      return Action::quit;
    default:
      return nudge_pixel(key, state);
  }
  return Action::none;
}

}  // namespace rayster::viewer
