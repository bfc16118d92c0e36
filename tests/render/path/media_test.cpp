// Light in and through solids, and off rough and coated surfaces, against closed forms.
#include <numbers>

#include <doctest/doctest.h>
#include <fmt/format.h>

#include "render/path/statistics.hpp"
#include "support/scenes.hpp"

namespace rayster::test {

namespace {

// What a case adds to the bench: a slab between two heights.
std::string layer(double low, double high, const std::string& material) {
  return fmt::format(
      R"({{"shape": "box", "scale": [20, {}, 20], "translate": [0, {}, 0], "material": {{{}}}}},)",
      high - low, (low + high) / 2, material);
}

std::string glass(double index, double kept, const char* more = "") {
  return fmt::format(R"("transmission": 1, "roughness": 0, "ior": {0}, "attenuation_distance": 1,
      "attenuation_color": [{1}, {1}, {1}]{2})",
                     index, kept, more);
}

constexpr const char* glowing = R"("base_color": [0, 0, 0], "specular": 0, "emission": [1, 1, 1])";

// The camera looks straight down from height 1. Far away lies one of each feature, so that all
// cases share their shaders.
UploadedScene on_bench(const std::string& objects, double candela = 0, double width = 0.01) {
  return UploadedScene(scene_from_json(fmt::format(
      R"({{"camera": {{"eye": [0, 1, 0], "target": [0, 0, 0], "up": [0, 0, -1],
        "projection": {{"type": "orthographic", "height": {}, "far": 100}}}},
      "lights": [{{"type": "point", "position": [0, 6, 3], "intensity": {}}}], "objects": [{}
        {{"shape": "box", "translate": [1e4, -99, 0], "material": {{"transmission": 1, "roughness": 0,
          "dispersion": 1, "iridescence": 1, "diffuse_transmission": 1, "emission": [1e-3, 0, 0]}}}}]}})",
      width, candela, objects)));
}

void check_views(UploadedScene uploaded, double expected, double tolerance, int channel = 1) {
  for (const View view : {View::raytrace, View::pathtrace}) {
    CAPTURE(view);
    const Estimate found =
        block_mean(uploaded.radiance({.view = view, .size = {12, 12}, .samples = 16}), channel);
    CHECK(std::abs(found.mean() - expected) < found.margin() + tolerance * expected);
    CHECK(found.margin() < 0.1 * expected);
  }
}

// The ray-traced view takes Fresnel's term from a table, which is good to a percent.
constexpr double table_error = 0.01;

}  // namespace

TEST_CASE("an emitter half a unit inside glass that leaves a quarter after one shows a half") {
  check_views(on_bench(layer(-3, 0, glass(1, 0.25)) + layer(-1, -0.5, glowing)), 0.5, 1e-3);
}

TEST_CASE("where solids overlap or nest, the one entered last absorbs and refracts") {
  // Wine from -0.75 down overlaps the glass's wall, and holds a clear cube of the same index.
  const double into_glass = 1 - std::pow(0.5 / 2.5, 2), into_wine = 1 - std::pow(0.3 / 2.7, 2);
  check_views(on_bench(layer(-1, 0, glass(1.5, 0.8)) + layer(-5, -0.75, glass(1.2, 0.5)) +
                       layer(-2.5, -1.5, glass(1.2, 1)) + layer(-4, -3, glowing)),
              into_glass * std::pow(0.8, 0.75) * into_wine * std::pow(0.5, 1.25), table_error);
}

TEST_CASE("a point light shines through a solid pane of index 1, less what that absorbs") {
  const double reach = std::hypot(6, 3),
               lit = 100 * (6 / reach) / (reach * reach) / std::numbers::pi;
  for (const double kept : {1.0, 0.5}) {
    CAPTURE(kept);
    check_views(on_bench(layer(-1, 0, R"("specular": 0)") + layer(2, 3, glass(1, kept)), 100),
                lit * std::pow(kept, reach / 6), 1e-3);
  }
}

TEST_CASE("a leaf passes on its part of the light behind it") {
  SceneData scene = on_bench(R"({"shape": "plane", "scale": 20, "material": {"specular": 0,
      "diffuse_transmission": 0.5, "diffuse_transmission_color": [1, 0.6, 1]}},)")
                        .scene();
  scene.lights = {{.position = {0, -2, 0}, .intensity = 40}};
  check_views(UploadedScene(std::move(scene)), 0.5 * 0.6 * 40 / 4 / std::numbers::pi, 1e-3);
}

TEST_CASE("a film of a quarter wave cancels the reflection, and one of a half leaves it") {
  // The coating's index is the root of the glass's. The eye's green is no single wavelength: within
  // 45 nm of 550, the phase is off by up to 15 degrees for each quarter wave.
  const auto reflectance = [](double waves) {
    const double index = std::sqrt(1.5);
    UploadedScene uploaded = on_bench(
        layer(2, 3, glowing) +
        layer(
            -1, 0,
            fmt::format(
                R"("base_color": [0, 0, 0], "roughness": 0, "iridescence": 1, "iridescence_ior": {},
        "iridescence_thickness_max": {})",
                index, waves * 550 / index)));
    return block_mean(uploaded.radiance({.size = {12, 12}, .samples = 1}), 1).mean();
  };
  CHECK(reflectance(0.25) < 0.04 * std::pow(std::sin(glm::radians(7.5)), 2) + 1e-3);
  CHECK(reflectance(0.5) == doctest::Approx(0.04)
                                .epsilon(std::pow(std::sin(glm::radians(15.0)), 2) + table_error)
                                .scale(0));
}

TEST_CASE("a tilted slab shifts red, green and blue as their indices say") {
  // As KHR_materials_dispersion has it, they are 1.5 -+ 0.5 * 0.025 * dispersion.
  const auto shift = [](double index) {
    const double inside = std::asin(std::sqrt(0.5) / index);
    return 0.5 * std::sin(std::numbers::pi / 4 - inside) / std::cos(inside);
  };
  // All that lies left of -shift(1.5) sees the light, in green.
  UploadedScene uploaded = on_bench(
      R"({"shape": "box", "scale": [4, 0.5, 4], "rotate": [0, 0, 45], "translate": [0, -1, 0], "material": {)" +
          glass(1.5, 1, R"(, "dispersion": 10, "specular": 0)") + "}}," +
          R"({"shape": "box", "scale": [10, 1, 10], "translate": [-5, -9, 0], "material": {)" +
          glowing + "}},",
      0, 0.6);
  for (const View view : {View::raytrace, View::pathtrace}) {
    const Image<glm::vec4> image =
        uploaded.radiance({.view = view, .size = {48, 48}, .samples = 16});
    for (int channel = 0; channel < 3; ++channel) {
      INFO("view ", view, ", channel ", channel);
      const double edge = 0.6 * block_mean(image, channel).mean() - 0.3;
      // A third of the way to the next channel's edge.
      CHECK(std::abs(edge + shift(1.5 + 0.125 * (channel - 1))) < (shift(1.625) - shift(1.5)) / 3);
    }
  }
}

TEST_CASE(
    "rough white metal vanishes in a white furnace in every view, and glass when path-traced") {
  const auto furnace = [](const std::string& material) {
    return UploadedScene(scene_from_json(R"({"camera": {"eye": [0, 0, 2], "target": [0, 0, 0],
        "projection": {"type": "orthographic", "height": 0.7, "far": 9}}, "environment": {"color": [1, 1, 1]},
        "objects": [{"shape": "sphere", "material": {)" +
                                         material + "}}]}"));
  };
  const auto check = [](UploadedScene& uploaded, View view) {
    CAPTURE(view);
    const Estimate found = block_mean(uploaded.radiance({.view = view, .size = {40, 40}}), 0);
    CHECK(std::abs(found.mean() - 1) < 0.03);
    CHECK(found.margin() < 0.03);
  };
  for (const char* roughness : {"0.5", "1"}) {
    CAPTURE(roughness);
    UploadedScene metal = furnace(std::string(R"("metallic": 1, "roughness": )") + roughness);
    for (const View view : {View::raytrace, View::raster, View::pathtrace}) check(metal, view);
  }
  UploadedScene solid = furnace(R"("transmission": 1, "roughness": 0.7)");
  check(solid, View::pathtrace);
}

}  // namespace rayster::test
