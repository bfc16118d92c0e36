// The raster and ray-traced views' light, against closed forms and each other.
#include <numbers>

#include <doctest/doctest.h>
#include <fmt/format.h>

#include "support/scenes.hpp"

namespace rayster::test {

namespace {

// The camera looks straight down on 8 x 8 units.
UploadedScene seen_from_above(const std::string& objects, const std::string& rest) {
  return UploadedScene(
      scene_from_json(R"({"camera": {"eye": [0, 10, 0], "target": [0, 0, 0], "up": [0, 0, -1],
      "projection": {"type": "orthographic", "height": 8, "far": 100}}, "objects": [)" +
                      objects + "], " + rest + "}"));
}

doctest::Approx within_share(double value, double share) {
  return doctest::Approx(value).epsilon(share).scale(0);
}

}  // namespace

TEST_CASE("without shadows and bounces, the views' colours agree to 1/255 on the same triangle") {
  for (const std::string name : {"showcase", "cornell"}) {
    INFO(name);
    UploadedScene uploaded(scene_from_file(project_file("scenes/" + name + ".json")));
    RenderSettings settings{.size = {160, 100}, .samples = 1, .bounces = 0, .shadows = false};
    const BothViews views = render_both_views(uploaded.gpu_scene(), uploaded.camera({}), settings);
    const Image<Rgba8> traced = uploaded.picture(settings);
    settings.view = View::raster;
    const Image<Rgba8> drawn = uploaded.picture(settings);
    int compared = 0, different = 0;
    for (std::size_t i = 0; i < traced.pixels.size(); ++i) {
      if (views.raster.triangles.pixels[i] != views.ray.triangles.pixels[i]) continue;
      ++compared;
      different +=
          largest(glm::abs(glm::dvec3(traced.pixels[i]) - glm::dvec3(drawn.pixels[i]))) > 1;
    }
    CHECK(compared > 15'500);
    CHECK(different == 0);
    CHECK(traced.at(80, 90) != traced.at(80, 5));
  }
}

TEST_CASE("a shadow falls where the light's direction says") {
  UploadedScene uploaded = seen_from_above(
      R"({"shape": "plane", "scale": 20, "material": {"base_color": [0.5, 0.5, 0.5], "specular": 0}},
         {"shape": "plane", "scale": 2, "translate": [-2, 3, 0], "material": {"specular": 0}})",
      R"("lights": [{"type": "directional", "direction": [1, -1, 0], "intensity": 2}])");
  const double lit = 0.5 / std::numbers::pi * 2 * std::sqrt(0.5);
  const Image<glm::vec4> image = uploaded.radiance({.size = {8, 8}, .samples = 1});
  for (int x = 3; x < 8; ++x) {  // the shadow covers x from 0 to 2
    CHECK(image.at(x, 4).r == (x == 4 || x == 5 ? doctest::Approx(0) : within_share(lit, 1e-5)));
  }
  CHECK(uploaded.radiance({.size = {8, 8}, .samples = 1, .shadows = false}).at(4, 4).r ==
        within_share(lit, 1e-5));
}

TEST_CASE("no surface shadows itself, at any scale") {
  for (const double scale : {1e-6, 1.0, 1e6}) {
    CAPTURE(scale);
    UploadedScene uploaded(scene_from_json(fmt::format(
        R"({{"camera": {{"eye": [{0}, {1}, {1}], "target": [0, 0, 0], "projection": {{"type": "perspective", "fov_y": 40}}}},
            "objects": [{{"shape": "plane", "scale": {2}, "rotate": [7, 31, 11], "material": {{"specular": 0}}}}],
            "lights": [{{"type": "directional", "direction": [1, -0.4, 0.3]}}]}})",
        scale, 3 * scale, 300 * scale)));
    const Image<glm::vec4> image = uploaded.radiance({.size = {64, 64}, .samples = 1});
    const auto range = std::ranges::minmax(image.pixels, {}, [](glm::vec4 p) { return p.r; });
    CHECK(range.max.r > 0.01);
    CHECK(range.min.r == within_share(range.max.r, 1e-4));
  }
}

TEST_CASE("a mirror shows what lies along the reflected ray, and glass bends by Snell's law") {
  // A strip of light, 0.1 wide, lies under a slab of glass that is 2 thick and tilted by 45
  // degrees.
  const double inside = std::asin(std::sqrt(0.5) / 1.5);
  const double shift = 2 * std::sin(std::numbers::pi / 4 - inside) / std::cos(inside);
  UploadedScene uploaded = seen_from_above(
      R"({"shape": "box", "scale": [12, 2, 2], "rotate": [0, 0, 45], "material": {"transmission": 1, "roughness": 0}},
         {"shape": "plane", "scale": [0.1, 1, 20], "translate": [0, -8, 0],
          "material": {"base_color": [0, 0, 0], "specular": 0, "emission": [1, 0, 0]}},
         {"shape": "plane", "rotate": [0, 0, 45], "translate": [2, 0, 3], "material": {"metallic": 1, "roughness": 0}},
         {"shape": "box", "translate": [-20, 0, 3],
          "material": {"base_color": [0, 0, 0], "specular": 0, "emission": [0, 1, 0]}})",
      R"("environment": {"color": [0, 0, 0]})");
  const Image<glm::vec4> image =
      uploaded.radiance({.size = {160, 160}, .samples = 1, .bounces = 2});
  CHECK(image.at(120, 140).g == within_share(1, 0.01));
  CHECK(uploaded.radiance({.size = {160, 160}, .samples = 1, .bounces = 0}).at(120, 140).g == 0);

  // Each face reflects Schlick's share. The table that holds it is good to a percent.
  const double passing = 1 - (0.04 + 0.96 * std::pow(1 - std::sqrt(0.5), 5));
  for (int x = 40; x < 120; ++x) {
    const bool sees_strip = std::abs((x - 79.5) / 20 + shift) < 0.05;
    CHECK(image.at(x, 80).r ==
          (sees_strip ? within_share(passing * passing, 0.01) : doctest::Approx(0)));
  }
}

TEST_CASE("samples average over the pixel, in both views and across tiles") {
  // The edge at x = 0.25 covers a quarter of column 4.
  UploadedScene uploaded = seen_from_above(
      R"({"shape": "plane", "scale": 20, "translate": [-9.75, 0, 0], "material": {"unlit": true}})",
      R"("environment": {"color": [0, 0, 0]})");
  for (const View view : {View::raster, View::raytrace}) {
    const Image<glm::vec4> image =
        uploaded.radiance({.view = view, .size = {8, 8}, .tile_side = 3, .samples = 16});
    for (int y = 0; y < 8; ++y) {
      CHECK(glm::vec3(image.at(3, y).r, image.at(4, y).r, image.at(5, y).r) ==
            glm::vec3(1, 0.25F, 0));
    }
  }
}

TEST_CASE("an unlit colour reaches the picture as it is, beside the same light tone-mapped") {
  UploadedScene uploaded = seen_from_above(
      R"({"shape": "plane", "scale": 20, "translate": [-10, 0, 0], "material": {"unlit": true, "base_color": [1, 0.2159, 0.0144]}})",
      R"("environment": {"color": [1, 0.2159, 0.0144]})");
  for (const View view : {View::raytrace, View::pathtrace}) {
    const Image<Rgba8> picture = uploaded.picture({.view = view, .size = {8, 8}, .samples = 4});
    CHECK(picture.at(1, 4) == Rgba8(255, 128, 32, 255));
    CHECK(picture.at(6, 4).r < 250);
  }
}

TEST_CASE("forty lights add up") {
  std::string lights;
  for (int i = 1; i <= 40; ++i) {
    lights +=
        fmt::format(R"({{"type": "directional", "direction": [0, -1, 0], "intensity": {}}},)", i);
  }
  UploadedScene uploaded =
      seen_from_above(R"({"shape": "plane", "scale": 20, "material": {"specular": 0}})",
                      R"("lights": [)" + lights + "]");
  CHECK(uploaded.radiance({.size = {8, 8}, .samples = 1}).at(2, 2).r ==
        within_share(820 / std::numbers::pi, 1e-5));
}

}  // namespace rayster::test
