// Environment maps, from their files to the light that they give.
#include <numbers>

#include <doctest/doctest.h>
#include <fmt/format.h>

#include "io/gltf/model.hpp"
#include "rayster/io/scene/environment_choice.hpp"
#include "rayster/scene/environment.hpp"
#include "support/encode.hpp"

namespace rayster::test {

namespace {

// Radiance is 1 + x in red, 1 + y in green and 1 + z in blue.
Image<glm::vec3> sloping_sky() {
  Image<glm::vec3> map({128, 64});
  for (int y = 0; y < 64; ++y) {
    for (int x = 0; x < 128; ++x) {
      const double polar = (y + 0.5) / 64 * std::numbers::pi;
      const double from_x = (x + 0.5 - 64) / 64 * std::numbers::pi;
      map.at(x, y) = 1.0 + glm::dvec3(std::sin(polar) * std::cos(from_x), std::cos(polar),
                                      std::sin(polar) * std::sin(from_x));
    }
  }
  return map;
}

// A plane whose normal is (0, 0.6, 0.8), seen along -z, with the sky to its right.
UploadedScene under_the_sky(const std::string& material, int degrees) {
  const Folder folder;
  folder.write("sky.exr", encode_exr(sloping_sky(), "RGB"));
  return UploadedScene(scene_from_file(folder.write(
      "scene.json",
      fmt::format(
          R"({{"camera": {{"eye": [0, 0, 5], "target": [0, 0, 0], "projection": {{"type": "orthographic", "height": 1}}}},
          "objects": [{{"shape": "plane", "rotate": [53.130102, 0, 0], "translate": [-0.5, 0, 0], "material": {}}}],
          "environment": {{"map": "sky.exr", "rotate": {}}}}})",
          material, degrees))));
}

}  // namespace

TEST_CASE("a map is seen, mirrored and gathered as its closed forms say, in every view") {
  // The blurred maps have 32 rows at the least, and interpolate a cosine to (pi / 32)^2 / 8. Their
  // sums over so few rows are about as far off again, at each of their steps.
  constexpr double tolerance = 0.005;
  UploadedScene matte = under_the_sky(R"({"specular": 0})", 0);
  UploadedScene mirror = under_the_sky(R"({"metallic": 1, "roughness": 0})", 90);
  for (const View view : {View::raster, View::raytrace, View::hybrid}) {
    const RenderSettings settings{.view = view, .size = {2, 1}, .samples = 1};
    const Image<glm::vec4> diffuse = matte.radiance(settings), shiny = mirror.radiance(settings);
    CHECK(difference({diffuse.at(1, 0)}, {{1, 1, 0}}) < tolerance);
    // A cosine lobe keeps 2/3 of a slope.
    CHECK(difference({diffuse.at(0, 0)}, {1.0 + glm::dvec3(0, 0.6, 0.8) * (2.0 / 3)}) < tolerance);
    // The turn takes the map's +x to -z. The mirror shows (0, 0.96, 0.28).
    CHECK(difference({shiny.at(1, 0)}, {{2, 1, 1}}) < tolerance);
    CHECK(difference({shiny.at(0, 0)}, {{1 - 0.28, 1.96, 1}}) < tolerance);
  }
}

TEST_CASE("--env takes none, studio, a colour or a file" * doctest::test_suite("no GL")) {
  const Folder folder;
  std::string warnings;
  ImportContext context{.warn = [&](const std::string& text) { warnings += text; }};
  CHECK(choose_environment("none", context).color == glm::vec3(0));
  CHECK(choose_environment("1,.5,2", context).color == glm::vec3(1, 0.5, 2));
  CHECK(choose_environment("studio", context).map.pixels == Model().scene().environment.map.pixels);
  const Path hdr =
      folder.write("a.hdr", "#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 1 +X 1\n\x80\x40\x20\x82");
  // A code stands for a range that is 1/64 wide here.
  CHECK(difference({choose_environment(hdr, context).map.at(0, 0)}, {{2, 1, 0.5}}) < 1.0 / 64);
  for (const char* choice : {"1,2", "1,2,-3", "sunny", "gone.hdr"}) {
    CHECK_THROWS_AS(choose_environment(choice, context), InputError);
  }
  CHECK(warnings == "");

  const Path exr =
      folder.write("a.exr", encode_exr(Image<glm::vec3>({1, 1}, {NAN, INFINITY, -1}), "RGB"));
  CHECK(choose_environment(exr, context).map.at(0, 0) == glm::vec3(0, 65'504, 0));
  CHECK_SAYS(warnings, "2 values are NaN or infinite");
}

}  // namespace rayster::test
