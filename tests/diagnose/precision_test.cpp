// Low precision together with other low precision, or beneath a mistake.
#include <cmath>

#include <doctest/doctest.h>

#include "diagnose/random_view.hpp"

namespace rayster::test {

namespace {

Image<double> in_millimetres(Image<double> image) {
  for (double& value : image.pixels) value = std::floor(1000 * value);
  return image;
}

}  // namespace

TEST_CASE("a rounded pose matches in millimetres and with 4 subpixel bits") {
  for (int seed = 2; seed <= 3; ++seed) {
    INFO("seed ", seed);
    RandomView view(seed);
    Recipe recipe = view.right();
    recipe.focal *= 3;
    auto& lens = std::get<Intrinsics>(view.meant.lens);
    lens.fx = lens.fy = recipe.focal.x;
    glm::dmat4 extrinsics = glm::inverse(recipe.world_from_camera);
    for (int i = 0; i < 4; ++i) extrinsics[i] = glm::round(extrinsics[i] * 1e4) / 1e4;
    view.meant.pose = pose_from_view_from_world(extrinsics, Axes::opencv);
    const auto as_png = [&](const Image<double>& image) {
      return view.diagnosis(in_millimetres(image), {}, uint16_type, 1000);
    };
    CHECK(ids_of(as_png(view.render(recipe))) == "");
    const Image<double> snapped = view.render_snapped(recipe);
    for (const MatchReport& report : {as_png(snapped), view.diagnosis(snapped)}) {
      CHECK_MESSAGE(report.matches(), report.text);
    }
    recipe.center.y += 0.1;
    CHECK(!as_png(view.render(recipe)).matches());
  }
}

TEST_CASE("the bias of truncated half floats is no scale, and their steps are no noise") {
  RandomView view(2);
  Recipe recipe = view.right();
  recipe.store = [](double depth, double) { return truncated_to_half(1000 * depth) / 1000; };
  recipe.supersample = true;
  CHECK(ids_of(view.diagnosis(view.render(recipe))) == "multisampled");
  recipe.supersample = false;
  recipe.store = [](double depth, double stretch) { return truncated_to_half(depth) * stretch; };
  CHECK(ids_of(view.diagnosis(view.render(recipe))) == "ray-distance");
  recipe.hidden = view.largest_object();
  CHECK(ids_of(view.diagnosis(view.render(recipe))) == "missing-object ray-distance");

  recipe = view.right();
  recipe.store = [](double depth, double) { return 1.001 * depth; };
  CHECK(ids_of(view.diagnosis(view.render(recipe))) == "scale");
}

TEST_CASE("a triangle of almost no area may be skipped, if what lies behind it shows") {
  // A wall at depth 4, and before it a square about the centre of the middle pixel.
  const HandCamera camera{{0, 0, 2}, {0, 0, 0}, {41, 41}, {40, 40}, {20.5, 20.5}, 0.1, 10};
  const auto matches = [&](const std::string& side, double value) {
    Subject subject(
        "speck",
        scene_from_json(
            R"({"objects": [{"shape": "box", "scale": [9, 9, 2], "translate": [0, 0, -3]},
                        {"shape": "plane", "rotate": [90, 0, 0], "translate": [0.001, 0, 0], "scale": )" +
            side + "}]}"),
        camera);
    Image<double> image = subject.render(camera);
    REQUIRE(image.at(20, 20) == doctest::Approx(2));
    image.at(20, 20) = value;
    return subject.diagnosis(image).matches();
  };
  // A unit is 20 pixels, so each triangle has 0.0032 or 0.08 of a pixel.
  CHECK(matches("0.004", 4));
  CHECK(!matches("0.004", 3));
  CHECK(!matches("0.004", 0));
  CHECK(!matches("0.02", 4));
}

TEST_CASE("a room behind one near thing is not taken for the background of a far plane") {
  const HandCamera camera{{0.1, 0.2, 0.3}, {1, 0, -3}, {80, 60}, {60, 60}, {40, 30}, 0.05, 20};
  Subject subject("near", scene_from_json(R"({"objects": [{"shape": "box", "scale": [5, 4, 6]},
                      {"shape": "box", "scale": 0.1, "translate": [0.1, 0.1, 0]}]})"),
                  camera);
  Image<double> image = subject.render(camera);
  for (int x = 70; x < 76; ++x) image.at(x, 5) *= 1.01;
  CHECK(ids_of(subject.diagnosis(image)) == "unknown");
}

}  // namespace rayster::test
