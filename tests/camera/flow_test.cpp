// Flow and occlusion against closed forms, with objects that move, and the renderer's warnings.
#include <doctest/doctest.h>
#include <glm/ext/matrix_transform.hpp>
#include <rayster/flow.hpp>

#include "support/random.hpp"

namespace rayster::test {

namespace {

// It looks along +z with y down. A unit at depth 1 is 40 pixels.
SceneCamera flow_camera(const glm::dvec3& eye) {
  return {.pose = look_at(eye, eye + glm::dvec3(0, 0, 1), {0, -1, 0}),
          .lens = Intrinsics{40, 40, 31.5, 23.5, 64, 48, 0.01}};
}

ObjectId add_square(Scene& scene, double half, const glm::dvec3& center) {
  const std::vector<glm::dvec3> corners{
      {-half, -half, 0}, {half, -half, 0}, {half, half, 0}, {-half, half, 0}};
  const std::vector<glm::uvec3> faces{{0, 1, 2}, {0, 2, 3}};
  return scene.add_mesh({.vertices = std::span(corners), .faces = faces},
                        {.world_from_object = glm::translate(glm::dmat4(1), center)});
}

}  // namespace

TEST_CASE("a card that moves before a wall, seen by a camera that moves, far from the origin") {
  const glm::dvec3 home(4e5, -3e5, 2e5);
  Scene scene;
  add_square(scene, 50, home + glm::dvec3(0, 0, 4));
  const ObjectId card = add_square(scene, 0.5, home + glm::dvec3(0, 0, 2));
  const glm::dmat4 before = scene.world_from_object(card);
  Renderer renderer;
  const Flow motion =
      optical_flow(renderer, scene, flow_camera(home), flow_camera(home + glm::dvec3(0.3, 0, 0)),
                   {{card, glm::translate(before, {0, 0.25, 0})}});
  CHECK((scene.world_from_object(card) == before));

  // The wall goes 3 pixels left. The card, 20 pixels wide, goes 6 left and 5 down.
  int wrong = 0;
  for (int y = 0; y < 48; ++y) {
    for (int x = 0; x < 64; ++x) {
      const auto on_card = [](int u, int v) { return u >= 22 && u < 42 && v >= 14 && v < 34; };
      const glm::vec2 expected = on_card(x, y) ? glm::vec2(-6, 5) : glm::vec2(-3, 0);
      const bool hidden = !on_card(x, y) && (x < 3 || on_card(x - 3 + 6, y - 5));
      wrong += glm::distance(motion.flow.at(x, y), expected) > 1e-6 ||
               (motion.occluded.at(x, y) == 1) != hidden || motion.valid.at(x, y) != 1;
    }
  }
  CHECK(wrong == 0);

  const Flow passed =
      optical_flow(renderer, scene, flow_camera(home), flow_camera(home + glm::dvec3(0, 0, 3)));
  CHECK((passed.valid.at(32, 24) == 0 && passed.occluded.at(32, 24) == 1 &&
         passed.flow.at(32, 24) == glm::vec2(0)));
  CHECK_THROWS_AS(
      optical_flow(renderer, scene, flow_camera(home), flow_camera(home), {{99, before}}),
      InputError);
}

TEST_CASE("a surface does not hide itself, even where rays graze it") {
  Scene scene;
  scene.set_world_from_object(
      add_square(scene, 1000, {0, 0, 0}),
      glm::rotate(glm::translate(glm::dmat4(1), {0, 0.1, 0}), 1.57, {1, 0.01, 0}));
  const SceneCamera panorama = camera_from_json(R"({"eye": [0.3, -0.2, 0], "target": [1, 0, 1],
      "projection": {"type": "equirectangular", "width": 64, "height": 48}})");
  Renderer renderer;
  const Flow motion = optical_flow(renderer, scene, flow_camera({0, 0, 0}), panorama);
  CHECK(std::ranges::count(motion.valid.pixels, 1) > 1000);
  CHECK(std::ranges::count(motion.occluded.pixels, 1) == 0);
}

TEST_CASE("a camera that sees nothing is told where the scene is, and the mistake that fits") {
  const glm::dvec3 center(3, 9, -5);
  Scene scene;
  Random random(3);
  for (int i = 0; i < 20; ++i) add_square(scene, 0.2, center + 0.5 * random.point());
  const Pose right = look_at(center + glm::dvec3(1, 2, 4), center, {0, 1, 0});
  const auto warning_for = [&](const Pose& pose, std::optional<Pose> original = {},
                               double z_far = infinite_far) {
    std::string said;
    Renderer renderer({.warn = [&](const std::string& line) { said += line + '\n'; }});
    const SceneCamera camera{
        .pose = pose, .lens = Perspective{0.7, 0.01, z_far}, .original_pose = original};
    for (int twice = 0; twice < 2; ++twice)
      renderer.render(scene, camera, {Output::id}, {.size = {32, 24}});
    CHECK(std::ranges::count(said, '\n') <= 1);
    return said;
  };
  const glm::dmat3 z_up(glm::rotate(glm::dmat4(1), glm::radians(90.0), {1, 0, 0}));
  const Pose in_z_up{z_up * right.eye, z_up * right.world_from_view};
  CHECK(warning_for(right) == "");
  for (const auto& [said, words] : std::vector<std::pair<std::string, std::string>>{
           {warning_for(
                pose_from_world_from_view(view_from_world(right, Axes::opencv), Axes::opencv)),
            "inverted"},
           {warning_for(pose_from_world_from_view(world_from_view(right, Axes::opencv))),
            "behind it, 1"},
           {warning_for(pose_from_world_from_view(world_from_view(right, Axes::opencv))),
            "other camera axes"},
           {warning_for(in_z_up), "the poses have Z up"},
           {warning_for(in_z_up, right), "`world=original`"},
           {warning_for({right.eye * 1000.0, right.world_from_view}),
            "the poses are in millimetres"},
           {warning_for({right.eye / 1000.0, right.world_from_view}),
            "the scene is in millimetres"},
           {warning_for(right, {}, 1), "the far plane"},
           {warning_for(look_at(right.eye, right.eye + glm::dvec3(1, 0.1, 0), {0, 1, 0})),
            "off its axis\n"}}) {
    const std::string which = fmt::format("{} in: {}", words, said);
    INFO(which);
    CHECK(said.find(words) != std::string::npos);
  }
}

}  // namespace rayster::test
