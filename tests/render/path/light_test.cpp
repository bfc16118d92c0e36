// Path-traced light, against closed forms and against itself found in other ways.
#include <numbers>

#include <doctest/doctest.h>
#include <fmt/format.h>

#include "render/path/statistics.hpp"
#include "support/scenes.hpp"

namespace rayster::test {

namespace {

constexpr View traced = View::pathtrace;

// The camera looks straight down on 8 x 8 units.
UploadedScene from_above(const std::string& objects, const std::string& rest) {
  return UploadedScene(
      scene_from_json(R"({"camera": {"eye": [0, 10, 0], "target": [0, 0, 0], "up": [0, 0, -1],
      "projection": {"type": "orthographic", "height": 8, "far": 100}}, "objects": [)" +
                      objects + "], " + rest + "}"));
}

// A little of everything.
SceneData still_life() {
  return scene_from_json(R"({
    "camera": {"eye": [0, 2.5, 4], "target": [0, 0.3, 0], "projection": {"type": "perspective", "fov_y": 35}},
    "objects": [
      {"shape": "plane", "scale": 6, "material": {"base_color": [0.7, 0.6, 0.5], "roughness": 0.5, "sheen_color": [0.3, 0.3, 0.3], "sheen_roughness": 0.5}},
      {"shape": "sphere", "translate": [-1, 0.5, 0], "material": {"base_color": [0.9, 0.6, 0.3], "metallic": 1, "roughness": 0.5}},
      {"shape": "box", "scale": 0.8, "rotate": [0, 30, 0], "translate": [0.1, 0.41, 0.6], "material": {"transmission": 1, "roughness": 0.6, "attenuation_color": [0.5, 0.9, 0.7], "attenuation_distance": 1}},
      {"shape": "torus", "rotate": [40, 0, 0], "translate": [1.1, 0.5, 0], "material": {"base_color": [0.6, 0.1, 0.1], "clearcoat": 1, "clearcoat_roughness": 0.5}},
      {"shape": "plane", "scale": 1.5, "translate": [-0.8, 1.3, 0], "material": {"base_color": [0.3, 0.5, 0.9], "alpha": 0.5}},
      {"shape": "plane", "scale": 1.5, "translate": [0.8, 1.3, 0], "material": {"base_color": [0.9, 0.9, 0.4], "transmission": 1, "thickness": 0, "roughness": 0.6}},
      {"shape": "plane", "scale": [3, 1, 1], "rotate": [10, 0, 0], "translate": [0, 2.2, 0], "material": {"emission": [3, 2, 1]}},
      {"shape": "box", "scale": 0.6, "translate": [0, 0.4, -1.2], "material": {"emission": [1, 2, 4]}}],
    "environment": {"map": "studio", "rotate": 70, "intensity": 0.3}})");
}

SceneData scaled(SceneData scene, double scale) {
  for (Instance& instance : scene.instances) {
    instance.world_from_object = glm::dmat4(glm::dmat3(scale)) * instance.world_from_object;
  }
  for (Material& material : scene.materials)
    material.attenuation_distance *= static_cast<float>(scale);
  return scene;
}

void check_same_picture(const Image<glm::vec4>& one, const Image<glm::vec4>& other) {
  const Image<glm::vec4> change = difference(one, other);
  for (int channel = 0; channel < 3; ++channel) {
    for (const int side : {1, 3}) {
      for (int block = 0; block < side * side; ++block) {
        INFO("channel ", channel, ", block ", block, " of ", side * side);
        const Estimate gap = block_mean(change, channel, glm::ivec2(side), block);
        const double mean = block_mean(one, channel, glm::ivec2(side), block).mean();
        CHECK(std::abs(gap.mean()) <= gap.margin() + 1e-5 * mean);
        CHECK(gap.margin() < (side == 1 ? 0.04 : 0.2) * mean);  // or it would show nothing
      }
    }
  }
}

}  // namespace

TEST_CASE("white Lambert objects vanish in a uniform environment") {
  UploadedScene uploaded = from_above(
      R"({"shape": "sphere", "scale": 4, "translate": [-2, 0, -2], "material": "white"},
      {"shape": "torus", "scale": 4, "translate": [2, 0, -2], "material": "white"},
      {"shape": "box", "scale": 2, "rotate": [30, 20, 0], "translate": [-2, 0, 2], "material": "white"},
      {"shape": "plane", "scale": 6, "translate": [0, -1, 0], "material": "white"})",
      R"("materials": {"white": {"specular": 0}}, "environment": {"color": [0.5, 1, 2]})");
  const Image<glm::vec4> image =
      uploaded.radiance({.view = traced, .size = {48, 48}, .samples = 16, .bounces = 1024});
  // A path that loses nothing is never ended, so there is no noise either: only rounding, at each
  // of its bounces.
  for (const glm::vec4& pixel : image.pixels) {
    REQUIRE(largest(glm::abs(glm::dvec3(pixel) / glm::dvec3(0.5, 1, 2) - 1.0)) < 1e-4);
  }
}

TEST_CASE("inside a glowing shell, 32 bounces give the sum of the albedo's powers") {
  // Among 27,000 other balls, so that each of the 34 rays of a path has a long walk.
  SceneData scene = scene_from_json(R"({"camera": {"eye": [0.5, 0.5, 0.5], "target": [9, 7, 5]},
      "materials": {"glow": {"base_color": [1, 0.9, 0.5], "specular": 0, "emission": [1, 1, 1]}},
      "objects": [{"shape": "sphere", "scale": 60, "material": "glow"}, {"shape": "sphere", "scale": 0.2, "material": "glow"}]})");
  const Instance ball = scene.instances[1];
  scene.instances.pop_back();
  for (int i = 0; i < 27'000; ++i) {
    scene.instances.emplace_back(ball).world_from_object[3] =
        glm::dvec4(glm::ivec3(i % 30, i / 30 % 30, i / 900) - 15, 1);
  }
  UploadedScene uploaded(std::move(scene));
  for (const int bounces : {0, 32}) {
    const Image<glm::vec4> image = uploaded.radiance(
        {.view = traced, .size = {32, 32}, .samples = bounces > 0 ? 4 : 16, .bounces = bounces});
    for (int channel = 0; channel < 3; ++channel) {
      INFO(bounces, " bounces, channel ", channel);
      double expected = 0;  // what is seen, what lights that directly, and each bounce
      for (int i = 0; i <= bounces + 1; ++i)
        expected += std::pow(glm::dvec3(1, 0.9, 0.5)[channel], i);
      const Estimate found = block_mean(image, channel);
      CHECK(std::abs(found.mean() - expected) < found.margin());
      CHECK(found.margin() < 0.025 * expected);  // one bounce in 34 would show
    }
  }
}

TEST_CASE(
    "a point light over a plane gives albedo / pi * candela * cosine / distance^2 in every view") {
  UploadedScene uploaded = from_above(
      R"({"shape": "plane", "scale": 20, "material": {"base_color": [0.5, 0.5, 0.5], "specular": 0}})",
      R"("lights": [{"type": "point", "position": [1, 3, -2], "intensity": 40}])");
  for (const View view : {View::raytrace, View::raster, View::hybrid, traced}) {
    INFO(std::string(view_names[static_cast<int>(view)]));
    const Image<glm::vec4> image =
        uploaded.radiance({.view = view, .size = {64, 64}, .samples = 16});
    double worst = 0;
    for (int i = 0; i < 64 * 64; ++i) {
      const glm::dvec2 place = (glm::dvec2(i % 64, i / 64) + 0.5) / 8.0 - 4.0;
      const double reach = glm::distance(glm::dvec3(place.x, 0, place.y), glm::dvec3(1, 3, -2));
      const double expected = 0.5 / std::numbers::pi * 40 * (3 / reach) / (reach * reach);
      worst = std::max(worst, std::abs(image.pixels[i].g / expected - 1));
    }
    // The light changes by at most a half for each unit. The mean of 16 stratified samples lies
    // within 1/32 of a pixel of its centre along each axis, and a pixel is 1/8 wide.
    CHECK(worst < 0.5 * std::sqrt(2) / 32 / 8);
  }
}

TEST_CASE("many punctual lights add up, though a path aims at one") {
  std::string lights;
  double irradiance = 0;
  for (int i = 1; i <= 300; ++i) {
    lights += fmt::format(
        R"({{"type": "directional", "direction": [{}, -100, 0], "intensity": {}}},)", i, i % 7);
    irradiance += i % 7 * 100 / std::hypot(i, 100);
  }
  UploadedScene uploaded =
      from_above(R"({"shape": "plane", "scale": 20, "material": {"specular": 0}})",
                 R"("lights": [)" + lights + "]");
  const Estimate found =
      block_mean(uploaded.radiance({.view = traced, .size = {16, 16}, .samples = 4}), 0);
  CHECK(std::abs(found.mean() - irradiance / std::numbers::pi) <
        found.margin() + 1e-5 * irradiance);
}

TEST_CASE("aiming at lights, following materials and doing both converge to the same picture") {
  UploadedScene uploaded(still_life());
  RenderSettings settings{.view = traced, .size = {48, 48}, .samples = 128};
  const Image<glm::vec4> both = uploaded.radiance(settings);
  for (const Sampling sampling : {Sampling::lights, Sampling::materials}) {
    CAPTURE(sampling);
    settings.sampling = sampling;
    ++settings.seed;
    check_same_picture(both, uploaded.radiance(settings));
  }
}

TEST_CASE("a slab of tinted glass passes what Beer and Fresnel say") {
  UploadedScene uploaded = from_above(
      R"({"shape": "box", "scale": [20, 2, 20], "material": {"transmission": 1, "roughness": 0,
        "attenuation_color": [1, 0.8, 0.3], "attenuation_distance": 1}},
      {"shape": "plane", "scale": 20, "translate": [0, -3, 0], "material": {"unlit": true}})",
      R"("environment": {"color": [0, 0, 0]})");
  const Image<glm::vec4> image =
      uploaded.radiance({.view = traced, .size = {32, 32}, .samples = 32});
  for (int channel = 0; channel < 3; ++channel) {
    const double kept = std::pow(glm::dvec3(1, 0.8, 0.3)[channel], 2);
    const double expected = 0.96 * 0.96 * kept / (1 - std::pow(0.04 * kept, 2));
    const Estimate found = block_mean(image, channel);
    CHECK(std::abs(found.mean() - expected) < found.margin());
    CHECK(found.margin() < 0.02 * expected);
  }
}

TEST_CASE("scaled by 1e-3 or by 1e4, a scene looks the same") {
  const RenderSettings settings{.view = traced, .size = {48, 48}, .samples = 16};
  const auto render_at = [&](double scale) {
    SceneData scene = scaled(still_life(), scale);
    scene.cameras = {camera_framing({glm::dvec3(-1, 0, -1) * scale, glm::dvec3(scale)}, 1)};
    return UploadedScene(std::move(scene)).radiance(settings);
  };
  const Image<glm::vec4> usual = render_at(1);
  for (const double scale : {1e-3, 1e4}) {
    CAPTURE(scale);
    check_same_picture(usual, render_at(scale));
  }
}

TEST_CASE("at any scale, no light leaks into a closed box and none is lost to acne") {
  for (const double scale : {1e-3, 1.0, 1e4}) {
    CAPTURE(scale);
    SceneData scene = scaled(
        scene_from_json(R"({"materials": {"grey": {"base_color": [1, 0.5, 0.5], "specular": 0}},
        "objects": [{"shape": "box", "scale": [5, 6, 7], "rotate": [7, 31, 11], "material": "grey"}],
        "environment": {"color": [1, 1, 1]}})"),
        scale);
    scene.cameras = {camera_framing({glm::dvec3(-0.1 * scale), glm::dvec3(0.1 * scale)}, 1),
                     camera_framing(bounds(scene), 1)};
    UploadedScene uploaded(std::move(scene));
    const RenderSettings settings{
        .view = traced, .size = {48, 48}, .samples = 4, .transparent = true};
    const Image<glm::vec4> inside = uploaded.radiance(settings);
    CHECK(block_mean(inside, 0).mean() == 0);
    CHECK(block_mean(inside, 3).mean() == 1);

    // Outside, each ray leaves for good. One that met the box again would be halved twice.
    const Image<glm::vec4> outside =
        render_radiance(uploaded.gpu_scene(), uploaded.scene().cameras[1], settings);
    CHECK(block_mean(outside, 3).mean() > 0.1);
    for (const glm::vec4& pixel : outside.pixels) REQUIRE(std::abs(pixel.g - 0.5 * pixel.a) < 1e-5);
  }
}

TEST_CASE("an edge in focus covers its share of a pixel, and one beyond is blurred by the lens") {
  // A black wall hides the sky left of the axis, at depth 8. There a pixel is 1/4 wide.
  UploadedScene uploaded(
      scene_from_json(R"({"camera": {"eye": [0, 8, 0], "target": [0, 0, 0], "up": [0, 0, -1],
        "projection": {"type": "perspective", "fov_y": 53.130102354}},
      "objects": [{"shape": "plane", "scale": 40, "translate": [-19.9375, 0, 0], "material": {"base_color": [0, 0, 0], "specular": 0}}],
      "environment": {"color": [1, 1, 1]}})"));
  SceneCamera camera = uploaded.camera({});
  camera.aperture = 2;
  const auto columns = [&](double focus_distance) {
    camera.focus_distance = focus_distance;
    const Image<glm::vec4> image =
        render_radiance(uploaded.gpu_scene(), camera, {.view = traced, .size = {32, 32}});
    return [=](int x) { return block_mean(image, 0, {32, 1}, x); };
  };
  const auto sharp = columns(8);
  CHECK(glm::dvec3(sharp(15).mean(), sharp(16).mean(), sharp(17).mean()) == glm::dvec3(0, 0.75, 1));

  // Halfway to the wall the rays cross, so there they are a disc as wide as the lens again.
  const auto blurred = columns(4);
  for (int x = 10; x < 22; ++x) {
    double expected = 0;
    for (int i = 0; i < 100; ++i) {
      const double s = std::clamp((x - 16 + (i + 0.5) / 100) / 4 - 0.0625, -1.0, 1.0);
      expected += (0.5 + (std::asin(s) + s * std::sqrt(1 - s * s)) / std::numbers::pi) / 100;
    }
    // Each of the 32 * 64 samples is 0 or 1.
    CHECK(std::abs(blurred(x).mean() - expected) <=
          5 * std::sqrt(std::abs(expected * (1 - expected)) / 2048) + 1e-6);
  }
}

TEST_CASE("a seed gives the same bytes however the work is cut up, and another seed does not") {
  UploadedScene uploaded(still_life());
  for (const bool denoise : {false, true}) {
    CAPTURE(denoise);
    RenderSettings settings{
        .view = traced, .size = {230, 50}, .samples = 2, .seed = 7, .denoise = denoise};
    const Image<glm::vec4> whole = uploaded.radiance(settings);
    settings.tile_side = denoise ? 101 : 37;
    CHECK((uploaded.radiance(settings).pixels == whole.pixels));
    settings.seed = 8;
    CHECK((uploaded.radiance(settings).pixels != whole.pixels));
  }
}

}  // namespace rayster::test
