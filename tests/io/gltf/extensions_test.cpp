// Variants, visibility, animation pointers, specular-glossiness and the texture codecs, as read.
#include <doctest/doctest.h>
#include <fmt/format.h>

#include "io/gltf/model.hpp"
#include "rayster/io/import.hpp"

#ifdef RAYSTER_HAS_WEBP
#include <webp/encode.h>
#endif

namespace rayster::test {

namespace {

void require_extension(Model& model, const std::string& name) {
  model.set("/extensionsUsed/-", '"' + name + '"').set("/extensionsRequired/-", '"' + name + '"');
}

// With keys at 1 and 3 seconds. Each is an animation of its own.
void animate_pointer(Model& model, const std::string& pointer, int values,
                     const char* interpolation = "LINEAR") {
  model.set("/animations/-",
            fmt::format(R"({{"samplers": [{{"input": {}, "output": {}, "interpolation": "{}"}}],
                "channels": [{{"sampler": 0, "target": {{"path": "pointer",
                    "extensions": {{"KHR_animation_pointer": {{"pointer": "{}"}}}}}}}}]}})",
                        model.add_accessor(1, {1, 3}), values, interpolation, pointer));
}

void add_point_light(Model& model, int node) {
  model.set("/extensions/KHR_lights_punctual/lights/0", R"({"type": "point"})")
      .set(fmt::format("/nodes/{}/extensions/KHR_lights_punctual/light", node), 0);
}

void add_lens(Model& model, int node) {
  model.set("/cameras/0", R"({"type": "perspective", "perspective": {"yfov": 1, "znear": 1}})")
      .set(fmt::format("/nodes/{}/camera", node), 0);
}

// A header and one level, which holds nothing that could be decoded.
std::string ktx2_claiming(std::uint32_t side, std::uint32_t inflated) {
  return "\xabKTX 20\xbb\r\n\x1a\n" +
         bytes_of(std::vector<std::uint32_t>{0, 1, side, side, 0, 0,   1, 1, 2, 0,        0, 0,
                                             0, 0, 0,    0,    0, 104, 0, 4, 0, inflated, 0, 0});
}

}  // namespace

TEST_SUITE_BEGIN("no GL");

TEST_CASE("metadata needs no warning") {
  Model model;
  for (const char* name : {"KHR_xmp", "KHR_xmp_json_ld", "EXT_structural_metadata"}) {
    require_extension(model, name);
  }
  CHECK(model.loaded().warnings == "");
}

TEST_CASE("a variant changes the materials of the primitives that it maps") {
  Model model;
  require_extension(model, "KHR_materials_variants");
  model.set("/materials", "[{}, {}, {}]")
      .set("/extensions/KHR_materials_variants/variants",
           R"([{"name": "Oak"}, {"name": "Ash"}, {"name": "Elm"}, {"name": "Plain"}])")
      .set("/meshes/0/primitives/1",
           R"({"attributes": {"POSITION": 0}, "indices": 1, "material": 0})")
      .set("/P/extensions/KHR_materials_variants/mappings",
           R"([{"material": 2, "variants": [2, 0]}, {"material": 1, "variants": [1]}])");
  const Folder folder;
  folder.write("model.glb", model.glb());
  folder.write("other.glb", Model().glb());
  folder.write("both.json", R"({"objects": [{"mesh": "model.glb"}, {"mesh": "other.glb"}]})");
  const auto worn = [&](const char* file, std::optional<std::string> variant) {
    ImportContext context{.variant = std::move(variant)};
    const std::vector materials = load_scene(folder / file, context).meshes.at(0).materials;
    return glm::ivec2(materials.at(0), materials.at(2));
  };
  CHECK(worn("model.glb", {}) == glm::ivec2(0, 0));
  CHECK(worn("model.glb", "Oak") == glm::ivec2(2, 0));
  CHECK(worn("model.glb", "Ash") == glm::ivec2(1, 0));
  CHECK(worn("model.glb", "Plain") == glm::ivec2(0, 0));
  const glm::ivec2 among_others = worn("both.json", "Elm");
  CHECK(among_others.x == among_others.y + 2);
  CHECK_THROWS_WITH_AS(worn("model.glb", "Oaks"), doctest::Contains("did you mean \"Oak\""),
                       InputError);
  CHECK_THROWS_WITH_AS(worn("other.glb", "Oak"), doctest::Contains("there are none"), InputError);
}

TEST_CASE("an invisible node hides the meshes and lights below it, and no camera") {
  Model model;
  require_extension(model, "KHR_node_visibility");
  model.set("/scenes/0/nodes", "[0, 1]").set("/nodes", R"([{"mesh": 0},
      {"children": [2], "extensions": {"KHR_node_visibility": {"visible": false}}},
      {"mesh": 0, "extensions": {"KHR_node_visibility": {"visible": true}}}])");
  add_point_light(model, 2);
  add_lens(model, 2);
  animate_pointer(model, "/nodes/1/extensions/KHR_node_visibility/visible",
                  model.add_accessor<std::uint8_t>(1, {0, 5}), "STEP");
  const auto counts = [&](std::optional<double> time) {
    const SceneData scene = model.scene(time);
    return glm::ivec3(scene.instances.size(), scene.lights.size(), scene.cameras.size());
  };
  CHECK(counts({}) == glm::ivec3(1, 0, 1));
  CHECK(counts(2.9) == glm::ivec3(1, 0, 1));
  CHECK(counts(3) == glm::ivec3(2, 1, 1));
}

TEST_CASE("an animation pointer moves nodes, weights, materials, textures, lights and cameras") {
  Model model;
  require_extension(model, "KHR_animation_pointer");
  add_point_light(model, 0);
  add_lens(model, 0);
  model.set("/P/targets", R"([{"POSITION": 0}, {"POSITION": 0}])")
      .set("/meshes/0/weights", "[1, 0]");
  model.set("/M/pbrMetallicRoughness", "{}")
      .set("/M/emissiveTexture/index", model.add_texture(Image<Rgba8>({1, 1})))
      .set("/M/emissiveTexture/extensions/KHR_texture_transform", "{}");
  const int scalar = model.add_accessor(1, {0, 1});
  for (const char* pointer :
       {"/nodes/0/weights/1", "/materials/0/pbrMetallicRoughness/roughnessFactor",
        "/extensions/KHR_lights_punctual/lights/0/intensity", "/cameras/0/perspective/yfov"}) {
    animate_pointer(model, pointer, scalar);
  }
  animate_pointer(model, "/nodes/0/translation", model.add_accessor(3, {0, 0, 0, 0, 0, 8}));
  animate_pointer(model, "/materials/0/pbrMetallicRoughness/baseColorFactor",
                  model.add_accessor<std::uint8_t>(4, {255, 0, 0, 255, 0, 0, 255, 0}, true));
  animate_pointer(model, "/materials/0/emissiveTexture/extensions/KHR_texture_transform/offset",
                  model.add_accessor(2, {0, 0, 4, 8}));

  const SceneData scene = model.scene(1.5);  // a quarter of the way
  const Material& material = scene.materials.at(0);
  CHECK(difference(corners_of(scene),
                   square([](glm::dvec3 p) { return 2.25 * p + glm::dvec3(0, 0, 2); })) == 0);
  CHECK(glm::vec4(material.base_color, material.alpha) == glm::vec4(0.75, 0, 0.25, 0.75));
  CHECK(material.roughness == 0.25);
  CHECK(material.texture(TextureSlot::emission).value_or(Texture{}).uv_transform[2] ==
        glm::vec2(1, 2));
  CHECK(scene.lights.at(0).intensity == 0.25);
  CHECK(std::get<Perspective>(scene.cameras.at(0).lens).fov == 0.25);
  CHECK(model.scene().materials.at(0).roughness == 1);

  animate_pointer(model, "/materials/0/emissiveFactor", scalar);
  animate_pointer(model, "/nodes/99/scale", scalar);
  CHECK_SAYS(load(Folder().write("a.glb", model.glb()), 2).warnings,
             "emissiveFactor 1 numbers, not 3");
}

TEST_CASE("specular-glossiness keeps its reflectance, and roughness is 1 minus glossiness") {
  Model model;
  require_extension(model, "KHR_materials_pbrSpecularGlossiness");
  const std::string place = "/M/extensions/KHR_materials_pbrSpecularGlossiness";
  model.set("/M/pbrMetallicRoughness/baseColorFactor", "[0, 0, 0, 1]")
      .set(place, R"({"glossinessFactor": 0.75,
      "diffuseFactor": [0.5, 0.25, 1, 0.5], "specularFactor": [0.9, 0.6, 0.02]})");
  Material m = model.scene().materials.at(0);
  CHECK(glm::vec4(m.base_color, m.alpha) == glm::vec4(0.5, 0.25, 1, 0.5));
  CHECK(glm::vec2(m.metallic, m.roughness) == glm::vec2(0, 0.25));
  const glm::dvec3 f0 =
      std::pow((m.ior - 1.0) / (m.ior + 1.0), 2) * glm::dvec3(m.specular * m.specular_color);
  CHECK(difference({f0}, {{0.9, 0.6, 0.02}}) < 1e-6);  // a few floats' worth

  Image<Rgba8> image({3, 1});
  image.pixels = {{9, 8, 7, 0}, {9, 8, 7, 100}, {9, 8, 7, 255}};
  model.set(place + "/specularGlossinessTexture/index",
            model.add_texture(image, R"({"wrapS": 33071})"));
  const SceneData scene = model.set(place + "/diffuseTexture/index", 0).scene();
  m = scene.materials.at(0);
  const auto texture = [&](TextureSlot slot) {
    return m.texture(slot).value_or(Texture{.image = 9});
  };
  CHECK(scene.images.at(texture(TextureSlot::base_color).image).pixels == image.pixels);
  CHECK(scene.images.at(texture(TextureSlot::specular_color).image).pixels == image.pixels);
  CHECK(texture(TextureSlot::metallic_roughness).wrap[0] == Wrap::clamp);
  for (int x = 0; x < 3; ++x) {
    const Rgba8 texel = scene.images.at(texture(TextureSlot::metallic_roughness).image).at(x, 0);
    CHECK(std::abs(double{m.roughness} * texel.g - (255 - 0.75 * image.at(x, 0).a)) <= 0.5);
  }
}

TEST_CASE("iridescence, anisotropy, dispersion and diffuse transmission land in their places") {
  Model model;
  for (const std::string lobe :
       {"iridescence", "anisotropy", "dispersion", "diffuse_transmission"}) {
    require_extension(model, "KHR_materials_" + lobe);
  }
  for (int width = 1; width <= 5; ++width) model.add_texture(Image<Rgba8>({width, 1}));
  const SceneData scene = model
                              .set("/M/extensions", R"({
      "KHR_materials_iridescence": {"iridescenceFactor": 0.1, "iridescenceIor": 1.8,
          "iridescenceThicknessMinimum": 50, "iridescenceThicknessMaximum": 900,
          "iridescenceTexture": {"index": 0}, "iridescenceThicknessTexture": {"index": 1}},
      "KHR_materials_anisotropy": {"anisotropyStrength": 0.2, "anisotropyRotation": -3,
          "anisotropyTexture": {"index": 2}},
      "KHR_materials_dispersion": {"dispersion": 2},
      "KHR_materials_diffuse_transmission": {"diffuseTransmissionFactor": 0.3,
          "diffuseTransmissionColorFactor": [1, 0, 0.5], "diffuseTransmissionTexture": {"index": 3},
          "diffuseTransmissionColorTexture": {"index": 4}}})")
                              .scene();
  const Material& m = scene.materials.at(0);
  CHECK(std::vector{m.iridescence, m.iridescence_ior, m.iridescence_thickness_min,
                    m.iridescence_thickness_max, m.anisotropy, m.anisotropy_rotation, m.dispersion,
                    m.diffuse_transmission} ==
        std::vector<float>{0.1, 1.8, 50, 900, 0.2, -3, 2, 0.3});
  CHECK(m.diffuse_transmission_color == glm::vec3(1, 0, 0.5));
  int width = 0;
  for (const TextureSlot slot :
       {TextureSlot::iridescence, TextureSlot::iridescence_thickness, TextureSlot::anisotropy,
        TextureSlot::diffuse_transmission, TextureSlot::diffuse_transmission_color}) {
    CHECK(scene.images.at(m.texture(slot).value_or(Texture{.image = 9}).image).size.x == ++width);
  }
}

#ifdef RAYSTER_HAS_WEBP
TEST_CASE("a WebP source is preferred to its fallback") {
  const std::vector<Rgba8> pixels{{200, 30, 9, 255}, {1, 2, 3, 128}};
  std::uint8_t* webp = nullptr;
  const std::size_t size = WebPEncodeLosslessRGBA(&pixels[0].r, 2, 1, 8, &webp);
  Model model;
  require_extension(model, "EXT_texture_webp");
  model.set("/M/emissiveTexture/index", model.add_texture(Image<Rgba8>({1, 1})))
      .set("/images/1/bufferView", model.add_view({webp, webp + size}))
      .set("/textures/0/extensions/EXT_texture_webp/source", 1);
  WebPFree(webp);
  CHECK(model.scene().images.at(0).pixels == pixels);
  CHECK(model.erase("/textures/0/source").scene().images.at(0).pixels == pixels);
}
#endif

TEST_CASE("a KTX2 source that cannot be read gives way to its fallback, or is left out") {
  const std::vector<std::pair<std::string, const char*>> sources{
#ifndef RAYSTER_HAS_KTX
      {ktx2_claiming(4, 16), "built without libktx"},
#endif
      {ktx2_claiming(4, 16).substr(0, 106), "cut short"},
      {ktx2_claiming(16385, 16), "16385 x 16385"},
      {ktx2_claiming(4, 4'000'000'000), "claims 4000000000 bytes"}};
  for (const auto& [bytes, words] : sources) {
    Model model;
    require_extension(model, "KHR_texture_basisu");
    model.set("/M/emissiveTexture/index", model.add_texture(Image<Rgba8>({3, 1})))
        .set("/images/1/bufferView", model.add_view(bytes))
        .set("/textures/0/extensions/KHR_texture_basisu/source", 1);
    CHECK(model.scene().images.at(0).size.x == 3);
    const Loaded loaded = model.erase("/textures/0/source").loaded();
    CHECK_SAYS(loaded.warnings, words);
    CHECK(loaded.scene.images.empty());
  }
}

TEST_SUITE_END();

}  // namespace rayster::test
