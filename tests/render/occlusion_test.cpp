// The environment's shadows in the ray-traced views, and the ground, against closed forms.
#include <numbers>

#include <doctest/doctest.h>
#include <fmt/format.h>

#include "render/path/statistics.hpp"
#include "support/scenes.hpp"

namespace rayster::test {

namespace {

// All have boxes of Lambert materials under a white sky, so that they share their shaders.
UploadedScene under_white_sky(const std::string& camera, const std::string& objects) {
  return UploadedScene(scene_from_json(fmt::format(
      R"({{"camera": {}, "objects": [{}], "environment": {{"color": [1, 1, 1]}}, "materials": {{
        "white": {{"specular": 0}}, "grey": {{"base_color": [0.7, 0.7, 0.7], "specular": 0}},
        "black": {{"base_color": [0, 0, 0], "specular": 0}}}}}})",
      camera, objects)));
}

std::string slab(const char* material, glm::dvec3 size, glm::dvec3 center) {
  return fmt::format(
      R"({{"shape": "box", "material": "{}", "scale": [{}, {}, {}], "translate": [{}, {}, {}]}},)",
      material, size.x, size.y, size.z, center.x, center.y, center.z);
}

// It looks down on 8 x 8 units, from under the roof.
constexpr const char* under_roof = R"({"eye": [0, 0.9, 0], "target": [0, 0, 0], "up": [0, 0, -1],
    "projection": {"type": "orthographic", "height": 8, "far": 100}})";
constexpr const char* in_room = R"({"eye": [1.8, 1.3, 1.9], "target": [0.6, 1, -1]})";

// A black square with a side of 2, at height 1.
std::string black_roof() {
  return slab("black", {2, 1e-4, 2}, {0, 1, 0});
}

// The form factor from a point of the floor to that roof, as a sum over its corners.
double roof_form_factor(glm::dvec2 point) {
  const auto corner = [](double x, double y) {
    const double a = std::hypot(1, x), b = std::hypot(1, y);
    return (x / a * std::atan(y / a) + y / b * std::atan(x / b)) / (2 * std::numbers::pi);
  };
  const glm::dvec2 low = -1.0 - point, high = 1.0 - point;
  return corner(high.x, high.y) - corner(low.x, high.y) - corner(high.x, low.y) +
         corner(low.x, low.y);
}

// The root mean square of what `shadow_of(pixel)` is off by.
template <typename Shadow>
double roof_shadow_error(const Image<glm::vec4>& image, Shadow shadow_of) {
  double sum = 0;
  for (int y = 0; y < image.size.y; ++y) {
    for (int x = 0; x < image.size.x; ++x) {
      const glm::dvec2 point = 8.0 * (glm::dvec2(x, y) + 0.5) / glm::dvec2(image.size) - 4.0;
      sum += std::pow(shadow_of(image.at(x, y)) - roof_form_factor(point), 2);
    }
  }
  return std::sqrt(sum / static_cast<double>(image.pixels.size()));
}

// Eight independent rays would leave 0.09: the root of the mean of F (1 - F) / 8. A clean picture
// is within 1%, which is about one step of a PNG.
constexpr double clean = 0.01;

// 4 x 2.5 x 4 inside. Its wall at x = -2 is `open` above a height of 1.5.
std::string room(const char* material, bool open) {
  return slab(material, {4.2, 0.1, 4.2}, {0, -0.05, 0}) +
         slab(material, {4.2, 0.1, 4.2}, {0, 2.55, 0}) +
         slab(material, {4.2, 2.6, 0.1}, {0, 1.25, -2.05}) +
         slab(material, {4.2, 2.6, 0.1}, {0, 1.25, 2.05}) +
         slab(material, {0.1, 2.6, 4.2}, {2.05, 1.25, 0}) +
         slab(material, {0.1, open ? 3 : 6, 4.2}, {-2.05, 0, 0});
}

}  // namespace

TEST_CASE("a roof hides its form factor of the sky, cleanly at the default samples") {
  UploadedScene uploaded =
      under_white_sky(under_roof, black_roof() + slab("white", {40, 1, 40}, {0, -0.5, 0}));
  for (const View view : {View::raytrace, View::hybrid}) {
    CAPTURE(view);
    const Image<glm::vec4> image = uploaded.radiance({.view = view, .size = {240, 240}});
    CHECK(roof_shadow_error(image, [](glm::vec4 pixel) { return 1 - pixel.g; }) < clean);
  }
  const Image<glm::vec4> whole = uploaded.radiance({.size = {240, 240}});
  CHECK((uploaded.radiance({.size = {240, 240}, .tile_side = 130}).pixels == whole.pixels));
}

TEST_CASE("a sealed room is black, unless shadows are off") {
  UploadedScene uploaded = under_white_sky(in_room, room("grey", false));
  CHECK(block_mean(uploaded.radiance({.size = {40, 30}}), 0).mean() == 0);
  CHECK(block_mean(uploaded.radiance({.size = {40, 30}, .shadows = false}), 0).mean() ==
        doctest::Approx(0.7));
}

TEST_CASE("bounced light makes a room with a window about as bright as its paths do") {
  UploadedScene uploaded = under_white_sky(in_room, room("grey", true));
  const auto mean_in = [&](View view) {
    return block_mean(uploaded.radiance({.view = view, .size = {60, 45}, .samples = 8}), 0).mean();
  };
  // Half a stop. Direct light alone is short by a factor of about 1 / (1 - 0.7).
  CHECK(std::abs(std::log2(mean_in(View::raytrace) / mean_in(View::pathtrace))) < 0.5);
}

TEST_CASE("the ground shows the roof's shadow, as alpha too, and no AOV shows the ground") {
  // A speck that the camera does not see says where the ground is.
  UploadedScene uploaded =
      under_white_sky(under_roof, black_roof() + slab("white", glm::dvec3(0.01), {9, 0.005, 0}));
  RenderSettings settings{.size = {240, 240}, .ground = true};
  CHECK(roof_shadow_error(uploaded.radiance(settings),
                          [](glm::vec4 pixel) { return 1 - pixel.g; }) < clean);
  CHECK(uploaded.data(settings).depth.at(120, 120) == 0);
  settings.transparent = true;
  for (const View view : {View::raytrace, View::pathtrace}) {
    CAPTURE(view);
    settings.view = view;
    settings.samples = 8;
    const Image<glm::vec4> image = uploaded.radiance(settings);
    CHECK(roof_shadow_error(image, [](glm::vec4 pixel) { return pixel.a; }) < clean);
    CHECK(block_mean(image, 0).mean() == 0);
  }
}

}  // namespace rayster::test
