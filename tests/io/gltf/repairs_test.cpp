// Damage that touches only appearance costs one warning, and leaves the geometry as it is.
#include <doctest/doctest.h>
#include <fmt/format.h>

#include "io/gltf/model.hpp"
#include "rayster/image/png.hpp"
#include "rayster/io/import.hpp"

namespace rayster::test {

namespace {

SceneData repaired(Loaded loaded, const char* words) {
  CHECK_SAYS(loaded.warnings, "model.gl");
  CHECK_SAYS(loaded.warnings, words);
  CHECK(std::ranges::count(loaded.warnings, '\n') == 1);
  CHECK(difference(corners_of(loaded.scene), square()) == 0);
  return std::move(loaded.scene);
}

}  // namespace

TEST_SUITE_BEGIN("no GL");

TEST_CASE("a damaged material, texture, light or attribute is passed over") {
  const std::vector<std::array<const char*, 3>> faults{
      {"/P/attributes/NORMAL", "3", "no accessors[3]"},
      {"/P/attributes/NORMAL", "2", "NORMAL needs 3 numbers"},
      {"/accessors/2/count", "3", "TEXCOORD_0 needs 4 elements"},
      {"/bufferViews/2/byteLength", "9999", "bufferViews[2]: it ends at"},
      {"/P/material", "1", "no materials[1]"},
      {"/M", "7", "materials[0]: expected an object"},
      {"/M/alphaMode", R"("blend")", "BLEND"},
      {"/M/emissiveFactor", "[1, 1]", "3 numbers"},
      {"/M/extensions/KHR_materials_ior/ior", "null", "ior: expected a number"},
      {"/M/normalTexture/index", "1", "no textures[1]"},
      {"/textures/0/source", "1", "no images[1]"},
      {"/textures/0/sampler", "1", "no samplers[1]"},
      {"/samplers/0/wrapS", "3", "wrapS"},
      {"/images/0/bufferView", "9", "no bufferViews[9]"},
      {"/images/0/bufferView", "0", "images[0]: not a PNG"},
      {"/images/0", R"({"uri": "data:image/png"})", "needs a comma"},
      {"/nodes/0/extensions/KHR_lights_punctual/light", "0", "no lights[0]"}};
  for (const auto& [place, json, words] : faults) {
    const std::string which = fmt::format("{} = {}", place, json);
    INFO(which);
    Model model;
    model.add_texture(Image<Rgba8>({1, 1}));
    repaired(model.set("/M/normalTexture/index", 0).set(place, json).loaded(), words);
  }
}

TEST_CASE("a vertex loses a normal, a tangent, a UV or a colour that is not finite") {
  for (const float number : {NAN, INFINITY, -3e38F}) {
    Model model;
    model
        .set("/P/attributes/NORMAL",
             model.add_accessor(3, {0, 0, 1, 0, 0, 1, 0, number, 1, 0, 0, 1}))
        .set("/P/attributes/TANGENT", 3)
        .set("/P/attributes/COLOR_0", 3)
        .set("/P/attributes/TEXCOORD_0", model.add_accessor(2, {1, 1, 1, 1, 1, number, 1, 1}));
    const Mesh mesh = repaired(model.loaded(), "accessors[3]: element 2 holds").meshes.at(0);
    const glm::vec3 z(0, 0, 1);
    CHECK(mesh.normals == std::vector{z, z, glm::vec3(0), z});
    CHECK(mesh.tangents.at(2) == glm::vec4(0));
    CHECK(mesh.colors == std::vector<glm::vec4>{{z, 1}, {z, 1}, glm::vec4(1), {z, 1}});
    CHECK(mesh.uvs[0] == std::vector<glm::vec2>{{1, 1}, {1, 1}, {0, 0}, {1, 1}});
  }
}

TEST_CASE("NaN in a vertex that no triangle uses does no harm") {
  Model model;
  model.set("/P", R"({"attributes": {"POSITION": 3}, "indices": 1})")
      .add_accessor(3, {-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 1, 0, NAN, NAN, NAN});
  CHECK(difference(corners_of(model.scene()), square()) == 0);
}

TEST_CASE("NaN in the JSON matters only in a number that places geometry") {
  const Folder folder;
  folder.write("data.bin", Model().buffer());
  for (const std::string word : {"NaN", "Infinity", "-Infinity", "-nan", "inf"}) {
    const auto file_with = [&](const char* place) {
      Model model;
      model.set("/M", R"({"name": "NaN", "pbrMetallicRoughness": {"roughnessFactor": 0.25}})")
          .set("/nodes/0/scale", "[1, 1, 1]");
      std::string text = model.set(place, 777).text("data.bin");
      return folder.write("model.gltf", text.replace(text.find("777"), 3, word));
    };
    const Material material =
        repaired(load(file_with("/M/pbrMetallicRoughness/metallicFactor")), "metallicFactor")
            .materials.at(0);
    CHECK(material.name == "NaN");
    CHECK(material.metallic == 1);
    CHECK(material.roughness == 0.25);
    CHECK(load(file_with("/accessors/2/min/0")).warnings == "");
    CHECK_SAYS(refusal_of(file_with("/nodes/0/scale/1")),
               "scale[1]: expected a number, which must be finite");
  }
}

TEST_CASE("a cut texture is left out, and the others keep their images") {
  Image<Rgba8> image({2, 3});
  const std::string png = encode_png(image);
  for (const std::size_t size : {std::size_t{10}, png.size() - 20}) {
    Model model;
    model.set("/M/pbrMetallicRoughness/baseColorTexture/index", model.add_texture(image))
        .set("/M/emissiveTexture/index", model.add_texture(image))
        .set("/images/0/bufferView", model.add_view(png.substr(0, size)));
    const SceneData scene = repaired(model.loaded(), "images[0]: ");
    CHECK(!scene.materials[0].texture(TextureSlot::base_color));
    CHECK(scene.materials[0].texture(TextureSlot::emission).value_or(Texture{.image = 9}).image ==
          0);
    CHECK(scene.images.size() == 1);
  }
}

TEST_CASE("a depth image reads only the textures that cut holes") {
  Model model;
  model
      .set("/M/pbrMetallicRoughness/baseColorTexture/index",
           model.add_texture(Image<Rgba8>({1, 1})))
      .set("/M/normalTexture/index", model.add_texture(Image<Rgba8>({1, 1})))
      .set("/images/1/bufferView", 0);  // no image, which would be warned of
  const auto images_read = [&](ImageNeeds needs) {
    ImportContext context{.warn = [](const std::string& text) { FAIL_CHECK(text); },
                          .images = needs};
    return load_scene(Folder().write("model.glb", model.glb()), context).images.size();
  };
  CHECK(images_read(ImageNeeds::alpha) == 0);
  CHECK(images_read(ImageNeeds::base_color) == 1);
  model.set("/M/alphaMode", R"("MASK")");
  CHECK(images_read(ImageNeeds::alpha) == 1);
}

TEST_CASE("a singular matrix flattens its node, or hides it") {
  Model model;
  model.set("/nodes/0/matrix", "[1,0,0,0, 0,1,0,0, 1,1,0,0, 0,0,0,1]");
  repaired(model.loaded(), "nodes[0]: its matrix is singular");
  model.set("/scenes/0/nodes/1", 1)
      .set("/nodes/1", R"({"mesh": 0, "matrix": [0,0,0,0, 0,0,0,0, 0,0,0,0, 0,0,0,0]})");
  CHECK(repaired(model.loaded(), "the first of 2 repairs").instances.size() == 1);
}

TEST_SUITE_END();

}  // namespace rayster::test
