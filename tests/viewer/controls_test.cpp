#include <doctest/doctest.h>

#include <glm/geometric.hpp>

#include "viewer/input/controls.hpp"

namespace rayster::viewer {

namespace {

using Kind = Event::Kind;

// A user at a picture of 400 x 300 pixels, ten units from the pivot.
struct Hands {
  static std::shared_ptr<const LoadedScene> loaded_scene() {
    const auto from = [](double x) {
      return SceneCamera{.pose = look_at({x, 0, 10}, {x, 0, 0}, {0, 1, 0}),
                         .lens = Perspective{0.7, 0.1},
                         .image_size = glm::ivec2(400, 300),
                         .focus_distance = 10};
    };
    return std::make_shared<LoadedScene>(LoadedScene{.bounds = {glm::dvec3(-1), glm::dvec3(1)},
                                                     .cameras = {from(0), from(1), from(2)}});
  }

  Action send(Event event) {
    event.time = time;
    return controls.handle(event, state);
  }
  Action tap(int key) {
    const Action action = send({.kind = Kind::key_press, .key = key});
    send({.kind = Kind::key_release, .key = key});
    return action;
  }
  Action drag(glm::dvec2 from, glm::dvec2 to, Button button = Button::left) {
    send({Kind::press, from, button});
    send({Kind::move, to});
    return send({Kind::release, to, button});
  }
  glm::dvec3 eye() const { return state.navigator.camera().pose.eye; }

  State state{loaded_scene()};
  Controls controls;
  double time = 100;
};

}  // namespace

TEST_SUITE_BEGIN("no GL");

TEST_CASE_FIXTURE(Hands, "Tab and the number keys change the view and not the camera") {
  tap(key_tab);
  CHECK(state.mode == Mode::raster);
  tap(key_tab);
  CHECK(state.mode == Mode::raytrace);
  tap('8');
  tap('9');
  CHECK(state.mode == Mode::normal);
  CHECK_FALSE(state.navigator.moved());
  CHECK(tap(key_escape) == Action::quit);
}

TEST_CASE_FIXTURE(Hands, "a click may slip a little, and two quick ones in one place are double") {
  CHECK(drag({50.7, 60.2}, {52, 61}) == Action::report_pixel);
  CHECK(state.pixel == glm::ivec2(50, 60));
  time += 1;
  CHECK(drag({50, 60}, {50, 60}) == Action::report_pixel);
  CHECK(drag({90, 60}, {90, 60}) == Action::report_pixel);
  time += 0.2;
  CHECK(drag({90, 60}, {90, 60}) == Action::pivot_at_pixel);
  CHECK_FALSE(state.navigator.moved());
}

TEST_CASE_FIXTURE(Hands, "the left button orbits and the right one pans") {
  CHECK(drag({50, 60}, {150, 60}) == Action::none);
  CHECK(eye().x < -1);
  CHECK(glm::length(eye()) == doctest::Approx(10));
  CHECK_FALSE(state.pixel);
  tap('0');
  drag({50, 60}, {50, 210}, Button::right);
  CHECK(glm::distance(eye(), {0, 10 * std::tan(0.35), 10}) < 1e-9);  // half the picture's height
}

TEST_CASE_FIXTURE(Hands, "what starts on the panel leaves the picture alone") {
  drag({420, 60}, {100, 100});
  send({.kind = Kind::scroll, .position = {420, 60}, .notches = 1});
  CHECK_FALSE(state.navigator.moved());
}

TEST_CASE_FIXTURE(Hands, "the divider can be dragged in the split view only") {
  tap('5');
  drag({204, 60}, {100, 90});
  CHECK(state.divider == 0.25);
  CHECK_FALSE(state.navigator.moved());
  tap('1');
  drag({100, 60}, {300, 60});
  CHECK(state.divider == 0.25);
  CHECK(state.navigator.moved());
}

TEST_CASE("a flight's length depends on the time and not on the frame rate") {
  const auto flown = [](int frames) {
    Hands hands;
    hands.send({.kind = Kind::key_press, .key = 'W'});
    for (int i = 0; i < frames; ++i)
      hands.controls.advance(hands.time += 1.0 / frames, hands.state);
    hands.send({.kind = Kind::key_release, .key = 'W'});
    hands.controls.advance(hands.time + 1, hands.state);
    return hands.eye();
  };
  CHECK(flown(10).z < 9);
  CHECK(glm::distance(flown(10), flown(100)) < 1e-9);
}

TEST_CASE_FIXTURE(Hands, "the brackets go round the scene's cameras") {
  tap('[');
  CHECK(eye().x == 2);
  tap(']');
  tap(']');
  CHECK(eye().x == 1);
}

TEST_CASE_FIXTURE(Hands, "the inspected pixel stays inside the picture") {
  drag({399, 0}, {399, 0});
  tap(key_right);
  tap(key_up);
  tap(key_down);
  CHECK(state.pixel == glm::ivec2(399, 1));
  state.set_room({300, 300});
  CHECK_FALSE(state.pixel);
}

TEST_SUITE_END();

}  // namespace rayster::viewer
