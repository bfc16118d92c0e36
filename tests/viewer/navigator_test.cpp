// The camera's motions, judged by where they put points on the screen.
#include <doctest/doctest.h>

#include <array>
#include <functional>
#include <random>

#include <glm/ext/matrix_clip_space.hpp>
#include <glm/geometric.hpp>

#include "viewer/input/navigator.hpp"

namespace rayster::viewer {

namespace {

const Box scene_box{{-1, 0, -2}, {3, 1, 1}};
constexpr glm::ivec2 image_size(400, 300);
constexpr double hair = 1e-6;  // pixels

// Every kind of lens, and a left-handed pose.
std::vector<SceneCamera> all_cameras() {
  std::vector<SceneCamera> cameras;
  for (const Lens& lens :
       {Lens(Perspective{0.7, 0.1}), Lens(Perspective{0.9, 0.1, 50, true}),
        Lens(Frustum{-0.02, 0.06, -0.01, 0.05, 0.1}), Lens(OrthographicHeight{4, 0, 20}),
        Lens(Orthographic{-1, 3, -2, 1, -5, 20}),
        Lens(Intrinsics{500, 500, 170, 160, 400, 300, 0.1}),
        Lens(ClipMatrix{glm::frustum(-0.03, 0.05, -0.03, 0.03, 0.1, 60.0)})}) {
    for (const Axes axes : {Axes::opengl, Axes::direct3d}) {
      cameras.push_back({.pose = look_at({2, 3, 7}, {1, 0.5, 0}, {0, 1, 0}, axes),
                         .lens = lens,
                         .image_size = image_size});
    }
  }
  return cameras;
}

Coordinates seen(const Navigator& navigator, const glm::dvec3& point) {
  return project(make_camera(navigator.camera(), navigator.size(), DepthMode::zero_to_one), point);
}

// From the top left, as the mouse has it.
glm::dvec2 place(const Navigator& navigator, const glm::dvec3& point) {
  const glm::dvec3 screen = seen(navigator, point).screen;
  return {screen.x, navigator.size().y - screen.y};
}

glm::dvec3 beside_pivot(const Navigator& navigator, glm::dvec3 view_offset) {
  return navigator.pivot() + navigator.camera().pose.world_from_view * view_offset;
}

}  // namespace

TEST_SUITE_BEGIN("no GL");

TEST_CASE("an orbit keeps the pivot in place and the horizon level, and follows the mouse") {
  for (const SceneCamera& camera : all_cameras()) {
    Navigator navigator(camera, scene_box);
    navigator.set_pivot({1.5, 0.2, 0.3});
    const Coordinates before = seen(navigator, navigator.pivot());
    const glm::dvec3 nearer = beside_pivot(navigator, {0, 0, 1});
    const glm::dvec2 start = place(navigator, nearer);
    navigator.orbit({20, 15});
    CHECK(glm::distance(seen(navigator, {1.5, 0.2, 0.3}).view, before.view) < 1e-12);
    CHECK(std::abs(navigator.camera().pose.world_from_view[0].y) < 1e-12);
    CHECK(place(navigator, nearer).x > start.x + 5);
    CHECK(place(navigator, nearer).y > start.y + 5);
    CHECK(navigator.camera().lens.index() == camera.lens.index());

    navigator.orbit({0, 5000});
    CHECK(navigator.camera().pose.world_from_view[2].y == doctest::Approx(1));
  }
}

TEST_CASE("a world with +Z up turns about Z") {
  const Pose pose = look_at({4, -5, 3}, {0, 0, 0}, {0, 0, 1});
  Navigator navigator({.pose = pose, .lens = Perspective{0.7, 0.1}, .image_size = image_size},
                      scene_box);
  navigator.orbit({100, 0});
  CHECK(navigator.camera().pose.eye.z == doctest::Approx(3));
  CHECK(glm::distance(navigator.camera().pose.eye, pose.eye) > 1);
}

TEST_CASE("panning carries the pivot's plane with the mouse, and zooming scales it") {
  for (const SceneCamera& camera : all_cameras()) {
    Navigator navigator(camera, scene_box);
    navigator.set_pivot({1.5, 0.2, 0.3});
    const glm::dvec3 point = beside_pivot(navigator, {0.4, -0.3, 0});
    const glm::dvec2 start = place(navigator, point);
    navigator.pan({31, -17});
    const glm::dvec2 panned = place(navigator, point);
    CHECK(glm::distance(panned, start + glm::dvec2(31, -17)) < hair);

    const glm::dvec2 pivot = place(navigator, navigator.pivot());
    navigator.zoom(2);
    CHECK(glm::distance(place(navigator, point), pivot + 2.0 * (panned - pivot)) < hair);
  }
}

TEST_CASE("zooming in never clips the pivot, and zooming out brings the near plane back") {
  Navigator navigator(all_cameras()[0], scene_box);
  for (int i = 0; i < 10; ++i) navigator.zoom(2);
  CHECK(seen(navigator, navigator.pivot()).ndc.z > 0);
  for (int i = 0; i < 10; ++i) navigator.zoom(0.5);
  CHECK(planes_of(navigator.camera().lens).z_near == doctest::Approx(0.1));
}

TEST_CASE("the other projection keeps the framing at the pivot, there and back") {
  for (const SceneCamera& camera : all_cameras()) {
    Navigator navigator(camera, scene_box);
    navigator.set_pivot({1.5, 0.2, 0.3});
    const glm::dvec3 point = beside_pivot(navigator, {0.4, -0.3, 0});
    const glm::dvec2 start = place(navigator, point);
    for (const bool back : {false, true}) {
      navigator.switch_projection();
      CHECK((is_perspective(navigator.camera().lens) == is_perspective(camera.lens)) == back);
      CHECK(glm::distance(place(navigator, point), start) < hair);
      CHECK(std::abs(seen(navigator, point).ndc.z - 0.5) <= 0.5);
    }
  }
}

TEST_CASE("framing shows every corner of the scene, and wastes little room") {
  for (const SceneCamera& camera : all_cameras()) {
    Navigator navigator(camera, scene_box);
    navigator.pan({900, 200});
    navigator.zoom(0.01);
    navigator.orbit({70, 20});
    navigator.frame();
    double farthest = 0;
    for (int i = 0; i < 8; ++i) {
      const glm::dvec3 side(i & 1, (i >> 1) & 1, i >> 2);
      const glm::dvec3 ndc = seen(navigator, scene_box.low + side * scene_box.extent()).ndc;
      farthest = std::max({farthest, std::abs(ndc.x), std::abs(ndc.y)});
      CHECK(std::abs(ndc.z - 0.5) <= 0.5);
    }
    CHECK(farthest < 1);
    CHECK(farthest > 0.9);
  }
}

TEST_CASE("a calibrated camera keeps its shape in any window, and a plain one fills it") {
  Navigator plain(all_cameras()[0], scene_box), calibrated(all_cameras()[10], scene_box);
  plain.fit({1000, 600});
  calibrated.fit({1000, 600});
  CHECK(plain.size() == glm::ivec2(1000, 600));
  CHECK(calibrated.size() == glm::ivec2(800, 600));
  CHECK_FALSE(calibrated.moved());

  // When it gives up its shape, nothing moves in the window.
  calibrated.fit({400, 500});
  const glm::dvec3 point = beside_pivot(calibrated, {0.4, -0.3, 0});
  const glm::dvec2 in_window = place(calibrated, point) + glm::dvec2(0, 100);
  calibrated.switch_projection();
  CHECK(glm::distance(place(calibrated, point), in_window) < hair);
}

TEST_CASE("no sequence of motions and edits makes a camera that cannot render") {
  std::mt19937 engine(7);
  const auto between = [&](double low, double high) {
    return std::uniform_real_distribution(low, high)(engine);
  };
  for (const Box& bounds : {scene_box, Box{}, Box{glm::dvec3(2), glm::dvec3(2)}}) {
    for (const SceneCamera& camera : all_cameras()) {
      Navigator navigator(camera, bounds);
      const auto wander = [&] {
        for (int i = 0; i < 150; ++i) {
          const glm::dvec2 motion{between(-900, 900), between(-900, 900)};
          const std::array<std::function<void()>, 10> moves{
              [&] { navigator.orbit(motion); },
              [&] { navigator.look_around(motion); },
              [&] { navigator.pan(motion); },
              [&] { navigator.zoom(std::exp(motion.x / 30)); },
              [&] {
                navigator.fly({0.6, 0, -0.8}, 1);
              },
              [&] { navigator.frame(); },
              [&] { navigator.switch_projection(); },
              [&] { navigator.set_field_of_view(motion.x / 200); },
              [&] {
                navigator.set_planes({motion.x / 50, motion.y});
              },
              [&] { navigator.fit(glm::abs(motion)); }};
          moves.at(engine() % moves.size())();
          make_camera(navigator.camera(), navigator.size(), DepthMode::reversed);
          pose_from_world_from_view(world_from_view(navigator.camera().pose));
        }
      };
      CHECK_NOTHROW(wander());
    }
  }
}

TEST_SUITE_END();

}  // namespace rayster::viewer
