// What is rendered when, on the real driver but with no window.
#include <doctest/doctest.h>

#include <cmath>

#include "rayster/gl/headless_context.hpp"
#include "rayster/io/import.hpp"
#include "rayster/render/frame_job.hpp"
#include "rayster/scene/framing.hpp"
#include "support/files.hpp"
#include "viewer/render/render_scheduler.hpp"

namespace rayster::viewer {

namespace {

// Large enough for several strips, and for a rough picture to be smaller.
State ball_on_floor() {
  const test::Folder folder;
  ImportContext context;
  LoadedScene loaded_scene{.scene = load_scene(folder.write("s.json", R"({
    "materials": {"grey": {"specular": 0}},
    "objects": [{"shape": "sphere", "material": "grey"},
                {"shape": "plane", "material": "grey", "scale": 2, "translate": [0, -0.5, 0]}],
    "lights": [{"type": "directional", "direction": [2, -2, -1], "intensity": 2}],
    "environment": {"color": [0.2, 0.2, 0.2]}})"),
                                               context)};
  loaded_scene.bounds = bounds(loaded_scene.scene);
  loaded_scene.cameras = {framing_camera({}, loaded_scene.bounds, 1.5, {})};
  loaded_scene.cameras[0].image_size = {421, 283};
  State state(std::make_shared<LoadedScene>(std::move(loaded_scene)));
  state.settings.samples = 2;
  return state;
}

// The frames that it shows until it has nothing left to do.
std::vector<Preview> frames_of(RenderScheduler& scheduler, const State& state) {
  scheduler.set_job(Job(state));
  std::vector<Preview> frames;
  while (!std::isinf(scheduler.rest(false))) {
    if (scheduler.step(false)) frames.push_back(scheduler.frame());
  }
  return frames;
}

Image<Rgba8> expected_picture(const State& state, View view) {
  GpuScene gpu_scene(state.loaded_scene->scene);
  RenderSettings settings = ViewState(state).settings_for(view);
  settings.display = state.display;
  return render_picture(gpu_scene, state.navigator.camera(), settings);
}

}  // namespace

TEST_CASE("a picture starts rough, ends as render makes it, and is kept") {
  const gl::HeadlessContext context;
  State state = ball_on_floor();
  state.settings.tile_side = 256;
  RenderScheduler scheduler;
  const std::vector<Preview> frames = frames_of(scheduler, state);
  REQUIRE(frames.size() >= 3);
  CHECK(frames[0].picture.sides[0]->size.x < 421);
  CHECK(frames[1].progress.samples == 1);
  CHECK((frames.back().picture.sides[0]->pixels == expected_picture(state, View::raytrace).pixels));

  state.mode = Mode::raster;
  frames_of(scheduler, state);
  state.mode = Mode::raytrace;
  state.display.exposure = 1;
  const std::vector<Preview> again = frames_of(scheduler, state);
  REQUIRE(again.size() == 1);
  CHECK((again[0].picture.sides[0]->pixels == expected_picture(state, View::raytrace).pixels));
}

TEST_CASE("a rough picture has the same projection, whatever its size rounds to" *
          doctest::test_suite("no GL")) {
  State state = ball_on_floor();
  for (int i = 0; i < 2; ++i) {
    const ViewState whole(state), rough = whole.rough(500);
    const auto matrix = [](const ViewState& view_state) {
      return make_camera(view_state.camera, view_state.settings.size, DepthMode::reversed)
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
  RenderScheduler scheduler;
  const std::shared_ptr<const Analysis> live = frames_of(scheduler, state).back().analysis;
  GpuScene gpu_scene(state.loaded_scene->scene);
  const BothViews views =
      render_both_views(gpu_scene, state.navigator.camera(), ViewState(state).settings);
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
  RenderScheduler scheduler;
  Image<Rgba8> saved;
  scheduler.set_job(Job(state));
  scheduler.order(Job(state), [&](const Picture& picture) { saved = picture.joined(0.5); });
  state.navigator.orbit({40, 0});
  frames_of(scheduler, state);
  CHECK((saved.pixels == expected.pixels));
}

}  // namespace rayster::viewer
