// What is rendered when, on the real driver but with no window.
#include <doctest/doctest.h>

#include <cmath>

#include "rayster/gl/headless_context.hpp"
#include "rayster/io/import.hpp"
#include "rayster/render/picture.hpp"
#include "support/files.hpp"
#include "viewer/render/render_scheduler.hpp"

namespace rayster::viewer {

namespace {

// Large enough for several strips, and for a rough picture to be smaller.
State ball_on_floor() {
  const test::Folder folder;
  ImportContext context;
  Stage stage{.scene = load_scene(folder.write("s.json", R"({
    "materials": {"grey": {"specular": 0}},
    "objects": [{"shape": "sphere", "material": "grey"},
                {"shape": "plane", "material": "grey", "scale": 2, "translate": [0, -0.5, 0]}],
    "lights": [{"type": "directional", "direction": [2, -2, -1], "intensity": 2}],
    "environment": {"color": [0.2, 0.2, 0.2]}})"),
                                  context)};
  stage.bounds = bounds(stage.scene);
  stage.cameras = {framing_camera(stage.bounds, 1.5)};
  stage.cameras[0].image_size = {421, 283};
  State state(std::make_shared<Stage>(std::move(stage)));
  state.settings.given_samples = 2;
  return state;
}

// The frames that it shows until it has nothing left to do.
std::vector<Frame> frames_of(Easel& easel, const State& state) {
  easel.set_job(Job(state));
  std::vector<Frame> frames;
  while (!std::isinf(easel.rest(false))) {
    if (easel.step(false)) frames.push_back(easel.frame());
  }
  return frames;
}

Image<Rgba8> expected_picture(const State& state, View view) {
  Renderer renderer(state.stage->scene);
  return render_picture(renderer, state.navigator.camera(), Vantage(state).settings_for(view),
                        state.display);
}

}  // namespace

TEST_CASE("a picture starts rough, ends as render makes it, and is kept") {
  const gl::HeadlessContext context;
  State state = ball_on_floor();
  state.settings.tile_side = 256;
  Easel easel;
  const std::vector<Frame> frames = frames_of(easel, state);
  REQUIRE(frames.size() >= 3);
  CHECK(frames[0].picture.sides[0]->size.x < 421);
  CHECK(frames[1].progress.samples == 1);
  CHECK((frames.back().picture.sides[0]->pixels == expected_picture(state, View::raytrace).pixels));

  state.mode = Mode::raster;
  frames_of(easel, state);
  state.mode = Mode::raytrace;
  state.display.exposure = 1;
  const std::vector<Frame> again = frames_of(easel, state);
  REQUIRE(again.size() == 1);
  CHECK((again[0].picture.sides[0]->pixels == expected_picture(state, View::raytrace).pixels));
}

TEST_CASE("a rough picture has the same projection, whatever its size rounds to" *
          doctest::test_suite("no GL")) {
  State state = ball_on_floor();
  for (int i = 0; i < 2; ++i) {
    const Vantage whole(state), rough = whole.rough(500);
    const auto matrix = [](const Vantage& vantage) {
      return make_camera(vantage.camera, vantage.settings.size, DepthMode::reversed)
          .projection.clip_from_view;
    };
    CHECK(rough.settings.size.x * 283 != rough.settings.size.y * 421);
    for (int column = 0; column < 4; ++column) {
      CHECK(glm::distance(matrix(whole)[column], matrix(rough)[column]) < 1e-12);
    }
    state.navigator.switch_projection();
  }
}

TEST_CASE("the live counts are those of match, and N visits each pixel that differs") {
  const gl::HeadlessContext context;
  State state = ball_on_floor();
  state.mode = Mode::match;
  Easel easel;
  const std::shared_ptr<const Analysis> live = frames_of(easel, state).back().analysis;
  Renderer renderer(state.stage->scene);
  const BothViews views =
      render_both_views(renderer, state.navigator.camera(), Vantage(state).settings);
  const MatchReport report = match(views.comparison());
  CHECK((live->views.ray.depth.pixels == views.ray.depth.pixels));
  CHECK((live->report.classes.pixels == report.classes.pixels));
  CHECK(live->report.covered == report.covered);

  MatchReport marked{.classes = Image<PixelClass>({4, 3}), .edge = 2};
  marked.classes.at(3, 2) = marked.classes.at(1, 0) = PixelClass::edge;
  CHECK(next_difference(marked, std::nullopt) == glm::ivec2(1, 0));
  CHECK(next_difference(marked, glm::ivec2(1, 0)) == glm::ivec2(3, 2));
  CHECK(next_difference(marked, glm::ivec2(3, 2)) == glm::ivec2(1, 0));
}

TEST_CASE("an ordered picture is of the moment of the order, though the camera moves on") {
  const gl::HeadlessContext context;
  State state = ball_on_floor();
  const Image<Rgba8> expected = expected_picture(state, View::raytrace);
  Easel easel;
  Image<Rgba8> saved;
  easel.set_job(Job(state));
  easel.order(Job(state), [&](const Picture& picture) { saved = picture.joined(0.5); });
  state.navigator.orbit({40, 0});
  frames_of(easel, state);
  CHECK((saved.pixels == expected.pixels));
}

}  // namespace rayster::viewer
