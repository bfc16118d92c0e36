// What a file's materials, textures and lights come to in each view.
#include <numbers>

#include <doctest/doctest.h>
#include <fmt/format.h>

#include "io/gltf/model.hpp"

namespace rayster::test {

namespace {

constexpr std::array views{View::raster, View::raytrace, View::hybrid};
constexpr double pi = std::numbers::pi;
// Drivers filter and decode 8-bit texels to about a code's worth.
constexpr double one_code = 1.0 / 255;

const Rgba8 red(255, 0, 0, 255), green(0, 255, 0, 255), blue(0, 0, 255, 255), black(0, 0, 0, 255);
const char* const nearest = R"({"magFilter": 9728})";

double decoded(int code) {
  return std::pow((code / 255.0 + 0.055) / 1.055, 2.4);
}

double off(const glm::dvec3& a, const glm::dvec3& b) {
  return difference({a}, {b});
}

Image<Rgba8> rows_of(int width, const std::vector<Rgba8>& pixels) {
  Image<Rgba8> image({width, std::ssize(pixels) / width});
  image.pixels = pixels;
  return image;
}

void make_unlit(Model& model) {
  model.set("/M/extensions/KHR_materials_unlit", "{}");
}

void paint(Model& model, const Image<Rgba8>& image, const std::string& sampler = "{}") {
  model.set("/M/pbrMetallicRoughness/baseColorTexture/index", model.add_texture(image, sampler));
}

void make_lambert(Model& model) {
  model.set("/M/pbrMetallicRoughness/metallicFactor", 0)
      .set("/M/extensions/KHR_materials_specular/specularFactor", 0);
}

// The square fills the picture.
UploadedScene head_on(SceneData scene, float sky = 0) {
  scene.cameras = {
      {.pose = look_at({0, 0, 5}, {0, 0, 0}, {0, 1, 0}), .lens = OrthographicHeight{2, 1, 20}}};
  scene.environment = {.color = glm::vec3(sky)};
  return UploadedScene(std::move(scene));
}

// It gives a white Lambert surface that faces it a radiance of 1.
SceneData with_sun(SceneData scene, glm::vec3 toward) {
  scene.lights = {{.type = LightType::directional,
                   .direction = -glm::normalize(toward),
                   .intensity = std::numbers::pi_v<float>}};
  return scene;
}

Image<glm::vec4> picture_of(UploadedScene& uploaded, View view = View::raytrace,
                            glm::ivec2 size = {4, 4}) {
  return uploaded.radiance({.view = view, .size = size, .samples = 1});
}

Image<glm::vec4> picture_of(SceneData scene, float sky = 0, glm::ivec2 size = {4, 4}) {
  UploadedScene uploaded = head_on(std::move(scene), sky);
  return picture_of(uploaded, View::raytrace, size);
}

// One letter for each pixel, row by row: r, g or b if it is that colour, and a dot if it is black.
std::string letters(const Image<glm::vec4>& image) {
  std::string text;
  for (const glm::vec4& pixel : image.pixels) {
    const auto is = [&](Rgba8 color) { return off(pixel, glm::dvec3(color) / 255.0) < one_code; };
    text += is(red) ? 'r' : is(green) ? 'g' : is(blue) ? 'b' : is(black) ? '.' : '?';
  }
  return text;
}

}  // namespace

TEST_CASE("every number and texture of a material lands in its place" *
          doctest::test_suite("no GL")) {
  Model model;
  model.add_texture(Image<Rgba8>({1, 1}));
  std::string json = R"({"alphaMode": "MASK", "alphaCutoff": 0.25, "doubleSided": true,
      "pbrMetallicRoughness": {"baseColorFactor": [0, 1, 0, 0.5], "baseColorTexture": {@},
          "metallicFactor": 0.1, "roughnessFactor": 0.2, "metallicRoughnessTexture": {@}},
      "normalTexture": {@, "scale": -2}, "occlusionTexture": {@, "strength": 0.3},
      "emissiveFactor": [1, 0.5, 0], "emissiveTexture": {@}, "extensions": {
      "KHR_materials_emissive_strength": {"emissiveStrength": 8}, "KHR_materials_ior": {"ior": 1.25},
      "KHR_materials_specular": {"specularFactor": 0.4, "specularTexture": {@},
          "specularColorFactor": [3, 2, 1], "specularColorTexture": {@}},
      "KHR_materials_transmission": {"transmissionFactor": 0.5, "transmissionTexture": {@}},
      "KHR_materials_volume": {"thicknessFactor": 6, "thicknessTexture": {@},
          "attenuationDistance": 7, "attenuationColor": [0, 0, 1]},
      "KHR_materials_clearcoat": {"clearcoatFactor": 0.6, "clearcoatTexture": {@},
          "clearcoatRoughnessFactor": 0.7, "clearcoatRoughnessTexture": {@},
          "clearcoatNormalTexture": {@, "scale": 3}},
      "KHR_materials_sheen": {"sheenColorFactor": [1, 1, 0], "sheenColorTexture": {@},
          "sheenRoughnessFactor": 0.8, "sheenRoughnessTexture": {@}}}})";
  // They stand in TextureSlot's order, and each is marked by its offset.
  for (std::size_t slot = 0; slot <= static_cast<std::size_t>(TextureSlot::sheen_roughness);
       ++slot) {
    json.replace(
        json.find('@'), 1,
        fmt::format(
            R"("index": 0, "extensions": {{"KHR_texture_transform": {{"offset": [{}, 0]}}}})",
            slot));
  }
  const SceneData scene = model.set("/M", json).scene();
  const Material& m = scene.materials.at(0);
  CHECK(scene.images.size() == 1);
  for (std::size_t slot = 0; slot <= static_cast<std::size_t>(TextureSlot::sheen_roughness);
       ++slot) {
    if (slot == static_cast<std::size_t>(TextureSlot::thickness)) continue;
    CHECK(m.textures[slot].value_or(Texture{}).uv_transform[2].x == static_cast<float>(slot));
  }
  CHECK(std::vector{m.alpha, m.alpha_cutoff, m.metallic, m.roughness, m.normal_scale,
                    m.occlusion_strength, m.ior, m.specular, m.transmission, m.thickness,
                    m.attenuation_distance, m.clearcoat, m.clearcoat_roughness,
                    m.clearcoat_normal_scale, m.sheen_roughness} ==
        std::vector<float>{0.5, 0.25, 0.1, 0.2, -2, 0.3, 1.25, 0.4, 0.5, 6, 7, 0.6, 0.7, 3, 0.8});
  CHECK(
      std::vector{m.base_color, m.emission, m.specular_color, m.attenuation_color, m.sheen_color} ==
      std::vector<glm::vec3>{{0, 1, 0}, {8, 4, 0}, {3, 2, 1}, {0, 0, 1}, {1, 1, 0}});
  CHECK(m.alpha_mode == AlphaMode::mask);
  CHECK(m.double_sided);
}

TEST_CASE("a texture is upright in every view") {
  Model model;
  make_unlit(model);
  paint(model, rows_of(2, {red, green, blue, black}), nearest);
  UploadedScene uploaded = head_on(model.scene());
  for (const View view : views) CHECK(letters(picture_of(uploaded, view)) == "rrggrrggbb..bb..");
}

TEST_CASE("textures wrap, turn and choose their UV set") {
  Model model;
  make_unlit(model);
  const std::string reference = "/M/pbrMetallicRoughness/baseColorTexture";
  const std::string transform = reference + "/extensions/KHR_texture_transform";
  paint(model, rows_of(2, {red, green, blue, black}), nearest);
  model.set(transform, R"({"scale": [3, 0.25], "offset": [-1, 0]})");
  CHECK(letters(picture_of(model.scene(), 0, {6, 6})).substr(0, 6) == "rgrgrg");
  model.set("/samplers/0/wrapS", 33071);
  CHECK(letters(picture_of(model.scene(), 0, {6, 6})).substr(0, 6) == "rrrggg");
  model.set("/samplers/0/wrapS", 33648);
  CHECK(letters(picture_of(model.scene(), 0, {6, 6})).substr(0, 6) == "grrggr");

  // A quarter turn takes (u, v) to (v, -u).
  model.set(transform, R"({"rotation": 1.5707963267948966})");
  CHECK(letters(picture_of(model.scene(), 0, {2, 2})) == "br.g");
  model.set("/P/attributes/TEXCOORD_1",
            model.add_accessor<std::uint8_t>(2, {255, 0, 0, 0, 0, 255, 255, 255}, true));
  model.erase(transform).set(reference + "/texCoord", 1);
  CHECK(letters(picture_of(model.scene(), 0, {2, 2})) == ".bgr");
}

TEST_CASE("colours are decoded from sRGB and multiplied, and data is taken as it is") {
  Model model;
  make_lambert(model);
  paint(model, rows_of(1, {{128, 64, 200, 255}}));
  model.set("/M/pbrMetallicRoughness/baseColorFactor", "[1, 0.5, 1, 1]");
  model.set("/P/attributes/COLOR_0", model.add_accessor(3, std::vector(12, 0.5F)));
  model.set("/M/occlusionTexture", R"({"index": 0, "strength": 0.5})");
  model.set("/M/emissiveTexture/index", 0).set("/M/emissiveFactor", "[0, 0, 0.25]");
  const glm::dvec3 texel(decoded(128), decoded(64), decoded(200));
  const glm::dvec3 expected =
      texel * (glm::dvec3(0.5, 0.25, 0.5) * (0.5 + 0.5 * 128 / 255) + glm::dvec3(0, 0, 0.25));
  UploadedScene uploaded = head_on(model.scene(), 1);
  for (const View view : views)
    CHECK(off(picture_of(uploaded, view).at(1, 2), expected) < one_code);
}

TEST_CASE("a fine texture averages in linear light, seen directly or in a mirror") {
  Image<Rgba8> stripes({64, 64}, black);
  for (int y = 0; y < 64; ++y) {
    for (int x = 0; x < 64; ++x) {  // red in every fourth column, which no pixel's centre meets
      stripes.at(x, y) = {x % 4 == 1 ? 255 : 0, x < 32 ? 255 : 0, 0, 255};
    }
  }
  Model model;
  make_unlit(model);
  paint(model, stripes);
  const auto check = [](const Image<glm::vec4>& image) {  // a coarser level would blur the green
    CHECK(off(image.at(1, 1), {0.25, 1, 0}) < 2 * one_code);
    CHECK(off(image.at(2, 1), {0.25, 0, 0}) < 2 * one_code);
  };
  UploadedScene uploaded = head_on(model.scene());
  for (const View view : views) check(picture_of(uploaded, view));

  model.set("/materials/1/pbrMetallicRoughness/roughnessFactor", 0)
      .set("/meshes/1/primitives/0",
           R"({"attributes": {"POSITION": 0}, "indices": 1, "material": 1})")
      .set("/nodes", R"([{"mesh": 0, "translation": [0, 0, 6]}, {"mesh": 1}])")
      .set("/scenes/0/nodes/1", 1);
  check(picture_of(model.scene()));
  model.set("/samplers/0/minFilter", 9729);  // asks for no mip levels
  CHECK(picture_of(model.scene()).at(1, 1).r < one_code);
}

TEST_CASE("400 textures of mixed sizes each keep their colour to their edges") {
  Model model;
  const auto color_of = [](int i) { return Rgba8(50 + i % 20 * 10, 50 + i / 20 * 10, 128, 255); };
  for (int i = 0; i < 400; ++i) {
    model.add_texture(Image<Rgba8>({1 + i * 37 % 131, 1 + i * 11 % 97}, color_of(i)));
    model.set(fmt::format("/materials/{}/extensions/KHR_materials_unlit", i), "{}")
        .set(fmt::format("/materials/{}/pbrMetallicRoughness/baseColorTexture/index", i), i)
        .set(
            fmt::format("/meshes/{}/primitives/0", i),
            fmt::format(
                R"({{"attributes": {{"POSITION": 0, "TEXCOORD_0": 2}}, "indices": 1, "material": {}}})",
                i))
        .set(fmt::format("/nodes/{}", i),
             fmt::format(R"({{"mesh": {}, "scale": [0.05, 0.05, 1], "translation": [{}, {}, 0]}})",
                         i, i % 20 * 0.1 - 0.95, 0.95 - std::floor(i / 20.0) * 0.1))
        .set(fmt::format("/scenes/0/nodes/{}", i), i);
  }
  const Image<glm::vec4> image = picture_of(model.scene(), 0, {80, 80});
  int wrong = 0;
  for (int i = 0; i < 80 * 80; ++i) {
    const Rgba8 code = color_of(i / 320 * 20 + i % 80 / 4);
    wrong += !(off(image.pixels[i], {decoded(code.r), decoded(code.g), decoded(128)}) < one_code);
  }
  CHECK(wrong == 0);
}

TEST_CASE("a normal map tilts right and up the image, mirrored or not, with tangents or without") {
  const Rgba8 code(191, 159, 234, 255);
  const glm::dvec3 tilted = glm::normalize(glm::dvec3(code) / 127.5 - 1.0);
  const glm::dvec3 sun = glm::normalize(glm::dvec3(1, 2, 3));
  for (const bool tangents : {false, true}) {
    for (const glm::dvec3 scale :
         {glm::dvec3(1, 1, 1), glm::dvec3(-1, 1, 1), glm::dvec3(1, -1, 1)}) {
      Model model;
      make_lambert(model);
      model.set("/M/normalTexture/index", model.add_texture(rows_of(1, {code})));
      model.set("/P/attributes/NORMAL",
                model.add_accessor(3, {0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1}));
      model.add_accessor(4, {1, 0, 0, 1, 1, 0, 0, 1, 1, 0, 0, 1, 1, 0, 0, 1});
      if (tangents) model.set("/P/attributes/TANGENT", 4);
      model.set("/nodes/0/scale", fmt::format("[{}, {}, 1]", scale.x, scale.y));
      CHECK(picture_of(with_sun(model.scene(), sun)).at(1, 2).r ==
            doctest::Approx(glm::dot(tilted * scale, sun)).epsilon(1e-4));
    }
  }
}

TEST_CASE("normals may lean past their face's plane, and are turned over only if it is miswound") {
  const glm::dvec3 sun = glm::normalize(glm::dvec3(0, 2, 1));
  const auto lit = [&](float y, float z) {
    Model model;
    make_lambert(model);
    model.set("/P/attributes/NORMAL", model.add_accessor(3, {0, y, z, 0, y, z, 0, y, z, 0, y, z}));
    return picture_of(with_sun(model.scene(), sun)).at(1, 2).r;
  };
  // Shading bends a normal to face the viewer by 0.01, which moves a cosine by no more than that.
  CHECK(std::abs(lit(1, -0.05F) - sun.y) < 0.01);
  CHECK(lit(0, -1) == doctest::Approx(sun.z));
}

TEST_CASE("an alpha that equals the cutoff is opaque, with vertex colours too") {
  Model model;
  model.set("/P/attributes/COLOR_0", model.add_accessor(4, std::vector(16, 1.0F)))
      .set("/M/alphaMode", R"("MASK")")
      .set("/M/alphaCutoff", 1);
  UploadedScene uploaded = head_on(model.scene());
  for (const View view : {View::raster, View::raytrace}) {
    CHECK(std::ranges::count(uploaded.data({.view = view, .size = {37, 41}}).depth.pixels, 0) == 0);
  }
}

TEST_CASE("--cull hides the back of a single-sided square, whichever way it is mirrored") {
  Model model;
  model.set("/nodes", R"([{"mesh": 0, "scale": [-0.5, 1, 1], "translation": [-0.5, 0, 0]},
                          {"mesh": 0, "scale": [0.5, 1, -1], "translation": [0.5, 0, 0]}])");
  model.set("/scenes/0/nodes/1", 1);
  for (const bool double_sided : {false, true}) {
    UploadedScene uploaded =
        head_on(model.set("/M/doubleSided", double_sided ? "true" : "false").scene());
    for (const View view : {View::raster, View::raytrace}) {
      const Image<float> depth = uploaded.data({.view = view, .size = {2, 2}, .cull = true}).depth;
      CHECK(depth.at(0, 0) == doctest::Approx(5));
      CHECK(depth.at(1, 0) == doctest::Approx(double_sided ? 5 : 0));
    }
  }
}

TEST_CASE("alpha masks and blends alike in every view, in depth and in shadows") {
  // Black, with an alpha of 0, 0.4, 0.6 and 1 from left to right, above a wall of 4 x 4 units.
  Model model;
  make_lambert(model);
  paint(model, rows_of(4, {{0, 0, 0, 0}, {0, 0, 0, 102}, {0, 0, 0, 153}, black}), nearest);
  model
      .set("/materials/1", R"({"pbrMetallicRoughness": {"metallicFactor": 0},
                                "extensions": {"KHR_materials_specular": {"specularFactor": 0}}})")
      .set("/meshes/1/primitives/0",
           R"({"attributes": {"POSITION": 0}, "indices": 1, "material": 1})")
      .set("/nodes", R"([{"mesh": 0, "translation": [0, 1, 1]}, {"mesh": 1, "scale": [2, 2, 2]}])")
      .set("/scenes/0/nodes/1", 1);
  for (const bool blend : {false, true}) {
    model.set("/M/alphaMode", blend ? R"("BLEND")" : R"("MASK")").set("/M/alphaCutoff", "0.3");
    const glm::dvec4 passing = blend ? glm::dvec4(1, 0.6, 0.4, 0) : glm::dvec4(1, 0, 0, 0);
    // The square hides the upper half of the picture, and its shadow falls on the lower.
    UploadedScene uploaded = head_on(with_sun(model.scene(), {0, 2, 1}));
    const double lit = 1 / std::sqrt(5.0);
    for (const View view : views) {
      const Image<glm::vec4> image = picture_of(uploaded, view);
      const Image<float> depth = uploaded.data({.view = view, .size = {4, 4}}).depth;
      for (int x = 0; x < 4; ++x) {
        INFO("blend ", blend, ", view ", static_cast<int>(view), ", column ", x);
        CHECK(image.at(x, 0).r == doctest::Approx(lit * passing[x]));
        CHECK(image.at(x, 3).r == doctest::Approx(lit * (view == View::raster ? 1 : passing[x])));
        CHECK(depth.at(x, 0) == doctest::Approx(x >= (blend ? 2 : 1) ? 4 : 5));
      }
    }
  }
}

TEST_CASE("a transparent background leaves a blended surface its alpha") {
  Model model;
  make_unlit(model);
  model.set("/M/alphaMode", R"("BLEND")").set("/nodes/0/translation", "[1, 0, 0]");
  UploadedScene uploaded =
      head_on(model.set("/M/pbrMetallicRoughness/baseColorFactor", "[1, 0, 0, 0.25]").scene(), 1);
  for (const View view : views) {
    const auto image =
        uploaded.radiance({.view = view, .size = {2, 2}, .samples = 1, .transparent = true});
    CHECK(off(image.at(1, 0), {0.25, 0, 0}) < 1e-6);
    CHECK(image.at(1, 0).a == doctest::Approx(0.25));
    CHECK(image.at(0, 0).a == doctest::Approx(0));
  }
}

TEST_CASE("a volume absorbs over the distance that light travels in it, in every view") {
  Model model;
  model.set("/M",
            R"({"pbrMetallicRoughness": {"metallicFactor": 0, "roughnessFactor": 0}, "extensions": {
      "KHR_materials_ior": {"ior": 1}, "KHR_materials_transmission": {"transmissionFactor": 1},
      "KHR_materials_volume": {"thicknessFactor": 9, "attenuationDistance": 1.5,
                               "attenuationColor": [1, 0.5, 0.25]}}})");
  model.set("/nodes/1", R"({"mesh": 0, "scale": [1, 1, -1], "translation": [0, 0, -3]})");
  UploadedScene uploaded = head_on(model.set("/scenes/0/nodes/1", 1).scene(), 1);
  for (const View view : views) {
    const auto image =
        uploaded.radiance({.view = view, .size = {4, 4}, .cull = true, .samples = 1});
    CHECK(off(image.at(1, 1), {1, 0.25, 0.0625}) < 1e-3);
  }
}

TEST_CASE("head on, a black surface reflects what its index, its tint and its coat say") {
  const auto reflectance = [](const std::string& extensions) {
    Model model;
    model.set("/M/pbrMetallicRoughness",
              R"({"baseColorFactor": [0, 0, 0, 1], "metallicFactor": 0, "roughnessFactor": 0})");
    return picture_of(model.set("/M/extensions", extensions).scene(), 1).at(1, 1);
  };
  CHECK(off(reflectance(R"({"KHR_materials_ior": {"ior": 3}})"), glm::dvec3(0.25)) < 1e-3);
  CHECK(off(reflectance(R"({"KHR_materials_ior": {"ior": 0}})"), glm::dvec3(1)) < 1e-3);
  CHECK(off(reflectance(R"({"KHR_materials_specular": {"specularFactor": 0.5,
                            "specularColorFactor": [0, 1, 100]}})"),
            {0, 0.02, 0.5}) < 1e-3);
  CHECK(off(reflectance(R"({"KHR_materials_clearcoat": {"clearcoatFactor": 1}})"),
            glm::dvec3(0.04 + 0.96 * 0.04)) < 1e-3);
}

TEST_CASE("a coat takes from the light that passes through glass what it reflects") {
  // A pane of index 1, and so with no reflection of its own, lies behind the camera.
  Model model;
  make_lambert(model);
  model
      .set("/materials/1", R"({"pbrMetallicRoughness": {"metallicFactor": 0}, "extensions": {
          "KHR_materials_ior": {"ior": 1}, "KHR_materials_transmission": {"transmissionFactor": 1},
          "KHR_materials_clearcoat": {"clearcoatFactor": 1}}})")
      .set("/meshes/1/primitives/0",
           R"({"attributes": {"POSITION": 0}, "indices": 1, "material": 1})")
      .set("/nodes/1", R"({"mesh": 1, "translation": [0, 0, 9]})")
      .set("/scenes/0/nodes/1", 1);
  CHECK(picture_of(with_sun(model.scene(), {0, 0, 1})).at(1, 1).r == doctest::Approx(0.96));
}

TEST_CASE("a rough thin wall glows with a light behind it") {
  Model model;
  model.set(
      "/M",
      R"({"pbrMetallicRoughness": {"metallicFactor": 0, "roughnessFactor": 0.5}, "extensions": {
      "KHR_materials_specular": {"specularFactor": 0}, "KHR_materials_transmission": {"transmissionFactor": 1}}})");
  UploadedScene uploaded = head_on(with_sun(model.scene(), {0, 0, -1}));
  // The lobe's peak is 1 / (4 pi alpha^2), and alpha is 1/4.
  for (const View view : views) CHECK(picture_of(uploaded, view).at(1, 2).r == doctest::Approx(4));
}

TEST_CASE("a glossy mirror shows a small highlight without fireflies") {
  // Behind the camera, a chrome ball in the sun. A point of a ball reflects a sun of irradiance pi
  // at a radiance of thousands, and the ball as a whole at 1/4 on average.
  UploadedScene uploaded(scene_from_json(R"({"objects": [
      {"shape": "plane", "scale": 9, "rotate": [90, 0, 0], "material": {"metallic": 1, "roughness": 0.25}},
      {"shape": "sphere", "translate": [0, 0, 3], "material": {"metallic": 1, "roughness": 0}}],
      "lights": [{"type": "directional", "direction": [1, 0, 0], "intensity": 3.1416}],
      "camera": {"eye": [0, 0, 1], "target": [0, 0, 0], "projection": {"type": "orthographic", "height": 2}}})"));
  const Image<glm::vec4> image = uploaded.radiance({.size = {128, 128}, .samples = 1});
  const float brightest = std::ranges::max(image.pixels, {}, [](glm::vec4 p) { return p.r; }).r;
  CHECK(brightest > 0.1);
  CHECK(brightest < 10 * 0.25);
}

TEST_CASE(
    "the default tone mapping takes 0.04 off middle colours, and bends bright ones to white") {
  const auto shown = [](const char* emission) {
    Model model;
    UploadedScene uploaded = head_on(model.set("/M/emissiveFactor", emission).scene());
    const Rgba8 code = uploaded.picture({.size = {4, 4}, .samples = 1}).at(1, 1);
    return glm::dvec3(decoded(code.r), decoded(code.g), decoded(code.b));
  };
  constexpr double half_a_bright_code = 0.5 * 2.4 / 255;
  CHECK(off(shown("[0.7, 0.4, 0.1]"), {0.66, 0.36, 0.06}) < half_a_bright_code);
  const double peak = 1 - 0.24 * 0.24 / (4 + 0.24 - 0.76);
  const double white = peak * (1 - 1 / (0.15 * (4 - peak) + 1));
  CHECK(off(shown("[4, 0, 0]"), {peak, white, white}) < half_a_bright_code);
}

TEST_CASE("a spot light falls off with distance and range, and ends at its cone") {
  Model model;
  make_lambert(model);
  model.set("/extensions/KHR_lights_punctual/lights/0", R"({"type": "spot", "intensity": 8,
      "color": [1, 0.5, 0], "range": 4, "spot": {"innerConeAngle": 0.1, "outerConeAngle": 0.2}})");
  model.set("/nodes/1",
            R"({"translation": [0, 0, 2], "extensions": {"KHR_lights_punctual": {"light": 0}}})");
  SceneData scene = model.set("/scenes/0/nodes/1", 1).scene();
  CHECK(scene.environment.color == glm::vec3(0));
  const Image<glm::vec4> image = picture_of(std::move(scene), 0, {3, 3});
  CHECK(off(image.at(1, 1), glm::dvec3(1, 0.5, 0) * (8 / pi / 4 * (1 - 1.0 / 16))) < 1e-5);
  CHECK(image.at(0, 1).r == 0);
}

}  // namespace rayster::test
