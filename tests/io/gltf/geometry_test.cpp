// Where a file's triangles, cameras and lights end up, against closed forms.
#include <numbers>

#include <doctest/doctest.h>
#include <fmt/format.h>

#include "io/gltf/model.hpp"
#include "rayster/image/png.hpp"
#include "rayster/io/import.hpp"

namespace rayster::test {

namespace {

using Point = glm::dvec3;

constexpr double rounding = 1e-6;  // a few floats' worth, at coordinates below 10

// Animates one property of node 0, with keys at 1 and 3 seconds.
void animate(Model& model, const std::string& path, const std::string& interpolation, int width,
             const std::vector<float>& values) {
  const int times = model.add_accessor(1, {1, 3});
  model.set("/animations/0",
            fmt::format(R"({{"samplers": [{{"input": {}, "output": {}, "interpolation": "{}"}}],
                "channels": [{{"sampler": 0, "target": {{"node": 0, "path": "{}"}}}}]}})",
                        times, model.add_accessor(width, values), interpolation, path));
}

std::vector<Point> square_at(Point place) {
  return square([=](Point p) { return p + place; });
}

// Every corner follows node 1 alone.
void bind_to_one_joint(Model& model) {
  model.set("/P/attributes/JOINTS_0", model.add_accessor(4, std::vector<std::uint8_t>(16)));
  model.set("/P/attributes/WEIGHTS_0", model.add_accessor(4, std::vector(16, 0.25F)));
  model.set("/skins/0/joints", "[1]").set("/nodes/0/skin", 0);
}

}  // namespace

TEST_SUITE_BEGIN("no GL");

TEST_CASE("a buffer may lie in the GLB, beside the file or in a data URI") {
  const Folder folder;
  Model model;
  CHECK(difference(corners_of(model.scene()), square()) == 0);
  CHECK(difference(corners_of(scene_from_file(folder.write("A.GLB", model.glb()))), square()) == 0);
  folder.write("dätä/the buffer+.bin", model.buffer());
  for (const char* uri : {"d%C3%A4t%C3%A4/the%20buffer+.bin", "dätä\\The Buffer+.BIN"}) {
    const Path file = folder.write("a.gltf", "\xef\xbb\xbf" + model.text(uri));
    CHECK(difference(corners_of(scene_from_file(file)), square()) == 0);
  }
  model.set("/buffers/1/byteLength", 6)
      .set("/bufferViews/1", R"({"buffer": 1, "byteLength": 6})")
      .set("/accessors/1/componentType", "5121.0");
  // The bytes 3 2 1 0 2 1.
  for (const char* data : {";base64,AwIBAAIB", ";base64,Aw%49BAAIB", ",%03%02%01%00%02%01"}) {
    model.set("/buffers/1/uri", fmt::format("\"data:any/type{}\"", data));
    CHECK(corners_of(model.scene()).at(0) == Point(-1, 1, 0));
  }
}

TEST_CASE("a file or a view that is named twice is read once") {
  const Folder folder;
  Model model;
  model.add_texture(Image<Rgba8>({1, 1}));
  folder.write("data.bin", model.buffer());
  folder.write("a.png", encode_png(Image<Rgba8>({1, 1})));
  model.set("/buffers/1", R"({"byteLength": 1, "uri": "./data.bin"})")
      .set("/images",
           R"([{"bufferView": 3}, {"bufferView": 3}, {"uri": "a.png"}, {"uri": "./a.png"}])")
      .set("/textures", R"([{"source": 0}, {"source": 1}, {"source": 2}, {"source": 3}])")
      .set("/M", R"({"normalTexture": {"index": 0}, "occlusionTexture": {"index": 1},
          "emissiveTexture": {"index": 2}, "pbrMetallicRoughness": {"baseColorTexture": {"index": 3}}})");
  ImportContext context;
  CHECK(load_model(folder.write("a.gltf", model.text("data.bin")), context).images.size() == 2);
  CHECK(context.files.size() == 3);
}

TEST_CASE("of a key that stands twice, the last counts") {
  const Folder folder;
  Model model;
  folder.write("data.bin", model.buffer());
  std::string text = model.set("/nodes/0/name", R"("last")").text("data.bin");
  const Path file =
      folder.write("a.gltf", text.insert(text.find(R"("last")"), R"("first","name":)"));
  CHECK(scene_from_file(file).object_names.at(0) == "last");
}

TEST_CASE("indices may be sparse alone, and colours of integers are fractions") {
  Model model;
  const int places = model.add_view({1, 2}), values = model.add_view({1, 2});
  model.set("/accessors/1", fmt::format(R"({{"componentType": 5121, "type": "SCALAR", "count": 3,
      "sparse": {{"count": 2, "indices": {{"bufferView": {}, "componentType": 5121}},
                 "values": {{"bufferView": {}}}}}}})",
                                        places, values));
  model.set("/P/attributes/COLOR_0", model.add_accessor(4, std::vector<std::uint8_t>(16, 51)));
  const SceneData scene = model.scene();
  CHECK(difference(corners_of(scene), {{-1, -1, 0}, {1, -1, 0}, {1, 1, 0}}) == 0);
  CHECK(scene.meshes[0].colors.at(0) == glm::vec4(0.2F));
}

TEST_CASE("a scale of 0 takes from cameras and lights only what they cannot do without") {
  Model model;
  model.set("/cameras/0", R"({"type": "perspective", "perspective": {"yfov": 1, "znear": 1}})")
      .set("/extensions/KHR_lights_punctual/lights", R"([{"type": "point"}])")
      .set("/nodes/1", R"({"camera": 0, "scale": [0, 0, 0]})")
      .set("/nodes/2", R"({"translation": [1, 2, 3], "scale": [1, 1, 0]})")
      .set("/scenes/0/nodes", "[0, 1, 2]");
  for (const int node : {1, 2})
    model.set(fmt::format("/nodes/{}/extensions/KHR_lights_punctual/light", node), 0);
  const Loaded loaded = model.loaded();
  CHECK_SAYS(loaded.warnings, "nodes[1]: its camera is left out");
  CHECK(loaded.scene.cameras.empty());
  REQUIRE(loaded.scene.lights.size() == 1);
  CHECK(Point(loaded.scene.lights[0].position) == Point(1, 2, 3));
}

TEST_CASE("the largest float, as a range or a far plane, means no limit") {
  Model model;
  model
      .set("/cameras/0", R"({"type": "orthographic",
               "orthographic": {"xmag": 1, "ymag": 1, "znear": 0, "zfar": 3.4e38}})")
      .set("/extensions/KHR_lights_punctual/lights", R"([{"type": "point", "range": 3.4e38}])")
      .set("/nodes/1", R"({"camera": 0, "translation": [0, 0, 5]})")
      .set("/nodes/1/extensions/KHR_lights_punctual/light", 0)
      .set("/scenes/0/nodes/1", 1);
  const SceneData scene = model.scene();
  CHECK(scene.lights.at(0).range == Light().range);
  const double far = std::get<OrthographicHeight>(scene.cameras.at(0).lens).z_far;
  CHECK((far > 5 && far < 50));  // beyond the square, and near enough for a depth buffer
}

TEST_CASE("nodes scale, turn, move and then follow their parents") {
  Model model;
  model.set("/scenes/0/nodes", "[1]").set("/nodes", R"([
      {"name": "child", "mesh": 0, "scale": [2, 3, 1], "rotation": [0, 0, 1, 1], "translation": [1, 0, 0]},
      {"children": [0], "matrix": [0, 0, -1, 0,  0, 1, 0, 0,  1, 0, 0, 0,  0, 0, 5, 1]}])");
  const SceneData scene = model.scene();
  const auto expected = square([](Point p) { return Point(0, 2 * p.x, 5 - (1 - 3 * p.y)); });
  CHECK(difference(corners_of(scene), expected) < rounding);
  CHECK(scene.instances[0].id == 1);
  CHECK(scene.object_names.at(0) == "child");
}

TEST_CASE("only the default scene is shown, and its nodes share their mesh") {
  Model model;
  model.set("/nodes", R"([{"mesh": 0}, {"mesh": 0}, {"mesh": 0}, {"mesh": 0, "scale": [0, 0, 0]}])")
      .set("/scenes/1/nodes", "[1, 2, 3]");
  CHECK(model.scene().instances.size() == 1);
  const SceneData scene = model.set("/scene", 1).scene();
  REQUIRE(scene.instances.size() == 2);
  CHECK(scene.instances[1].id == 3);
  CHECK(scene.meshes.size() == 1);
}

TEST_CASE("a node that is flat on one axis is still drawn") {
  Model model;
  model.set("/nodes/0/scale", "[2, 2, 0]");
  CHECK(difference(corners_of(model.scene()), square([](Point p) { return 2.0 * p; })) < rounding);
}

TEST_CASE("a hierarchy may be 20,000 deep") {
  std::string nodes = "[";
  for (int i = 1; i <= 20'000; ++i) {
    nodes += fmt::format(R"({{"children": [{}], "translation": [0, 0, 1]}},)", i);
  }
  const SceneData scene = Model().set("/nodes", nodes + R"({"mesh": 0}])").scene();
  CHECK(difference(corners_of(scene), square_at({0, 0, 20'000})) == 0);
}

TEST_CASE("accessors may be interleaved, sparse, normalised or quantised") {
  Model model;
  std::vector<Point> expected = square();
  SUBCASE("interleaved") {
    const std::vector<float> mixed{9, -1, -1, 0, 9, 1, -1, 0, 9, 1, 1, 0, 9, -1, 1, 0};
    model.set("/accessors/0/bufferView", model.add_view(bytes_of(mixed)));
    model.set("/bufferViews/3/byteStride", 16).set("/accessors/0/byteOffset", 4);
  }
  SUBCASE("sparse") {
    model.add_view(bytes_of<std::uint8_t>({1, 3}));
    model.add_view(bytes_of<float>({4, 5, 6, 7, 8, 9}));
    model.set("/accessors/0/sparse", R"({"count": 2, "values": {"bufferView": 4},
                                         "indices": {"bufferView": 3, "componentType": 5121}})");
    SUBCASE("over values") {}
    SUBCASE("over zeros") {
      model.erase("/accessors/0/bufferView");
      expected.assign(6, Point(0));
    }
    expected[1] = {4, 5, 6};
    expected[5] = {7, 8, 9};
  }
  SUBCASE("normalised, where the two lowest numbers are both -1") {
    model.set("/P/attributes/POSITION",
              model.add_accessor<std::int8_t>(
                  3, {-128, -127, 0, 127, -128, 0, 127, 127, 0, -127, 127, 0}, true));
  }
  SUBCASE("whole numbers") {
    model.set("/extensionsRequired", R"(["KHR_mesh_quantization"])");
    model.set("/P/attributes/POSITION",
              model.add_accessor<std::int16_t>(3, {-8, -8, 0, 8, -8, 0, 8, 8, 0, -8, 8, 0}));
    model.set("/nodes/0/scale", "[0.125, 0.125, 0.125]");
  }
  CHECK(difference(corners_of(model.scene()), expected) == 0);
}

TEST_CASE("strips, fans and lists without indices all face the same way and cover the square") {
  Model model;
  SUBCASE("strip") {
    model.set("/P/mode", 5).set("/P/indices", model.add_accessor<std::uint32_t>(1, {0, 1, 3, 2}));
  }
  SUBCASE("fan") {
    model.set("/P/mode", 6).erase("/P/indices");
  }
  SUBCASE("list") {
    model.add_accessor(3, {-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, -1, 0, 1, 1, 0, -1, 1, 0});
    model.set("/P", R"({"attributes": {"POSITION": 3}})");
  }
  const std::vector<Point> p = corners_of(model.scene());
  REQUIRE(p.size() == 6);
  CHECK(glm::cross(p[1] - p[0], p[2] - p[0]) == Point(0, 0, 4));
  CHECK(glm::cross(p[4] - p[3], p[5] - p[3]) == Point(0, 0, 4));
  CHECK(p[0] + p[1] + p[2] + p[3] + p[4] + p[5] == Point(0));
}

TEST_CASE("triangles, corners and vertices keep the file's order, and degenerate ones count") {
  Model model;
  model.set("/P/indices", model.add_accessor<std::uint8_t>(1, {3, 1, 2, 2, 2, 2, 2, 0, 1}))
      .set("/meshes/0/primitives/1", R"({"attributes": {"POSITION": 0}, "indices": 1})");
  const Mesh mesh = model.scene().meshes.at(0);
  CHECK(mesh.triangles ==
        std::vector<glm::uvec3>{{3, 1, 2}, {2, 2, 2}, {2, 0, 1}, {4, 5, 6}, {4, 6, 7}});
  CHECK(mesh.positions.at(3) == glm::vec3(-1, 1, 0));
}

TEST_CASE("points, lines and optional extensions get one warning each") {
  Model model;
  model.set("/meshes/0/primitives/1", R"({"attributes": {"POSITION": 0}, "mode": 0})")
      .set("/meshes/0/primitives/2", R"({"attributes": {"POSITION": 0}, "mode": 3})")
      .set("/extensionsUsed", R"(["KHR_techniques_webgl", "KHR_materials_ior", "X_y"])");
  const Loaded loaded = model.loaded();
  CHECK(std::ranges::count(loaded.warnings, '\n') == 2);
  CHECK_SAYS(loaded.warnings, "points and lines");
  CHECK_SAYS(loaded.warnings, "KHR_techniques_webgl, X_y");
  CHECK(difference(corners_of(loaded.scene), square()) == 0);
}

TEST_CASE("EXT_mesh_gpu_instancing places copies within the node") {
  Model model;
  model.add_accessor(3, {0, 0, 1, 0, 0, 2});
  model.add_accessor<std::int16_t>(4, {0, 0, 0, 32767, 0, 0, 32767, 0}, true);
  model.add_accessor(3, {1, 1, 1, 3, 1, 1});
  model.set("/nodes/0/scale", "[1, 1, 2]")
      .set("/nodes/0/extensions/EXT_mesh_gpu_instancing/attributes",
           R"({"TRANSLATION": 3, "ROTATION": 4, "SCALE": 5})");
  const SceneData scene = model.scene();
  CHECK(scene.meshes.size() == 1);
  CHECK(difference(corners_of(scene, 0), square_at({0, 0, 2})) < rounding);
  CHECK(difference(corners_of(scene, 1), square([](Point p) { return Point(-3 * p.x, -p.y, 4); })) <
        rounding);
}

TEST_CASE("morph targets take the mesh's weights, the node's or the animation's") {
  Model model;
  model.add_accessor(3, {0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1});
  model.set("/P/targets", R"([{"POSITION": 3}, {"POSITION": 0}])");
  const auto morphed = [](double lift, double growth) {
    return square([=](Point p) { return (1 + growth) * p + Point(0, 0, lift); });
  };
  CHECK(difference(corners_of(model.scene()), square()) == 0);
  model.set("/meshes/0/weights", "[0.5, 0]");
  CHECK(difference(corners_of(model.scene()), morphed(0.5, 0)) == 0);
  model.set("/nodes/0/weights", "[0, 2]").set("/nodes/1/mesh", 0).set("/scenes/0/nodes/1", 1);
  animate(model, "weights", "LINEAR", 1, {0, 1, 4, 0});
  CHECK(difference(corners_of(model.scene()), morphed(0, 2)) == 0);
  CHECK(difference(corners_of(model.scene(2)), morphed(2, 0.5)) == 0);
  CHECK(difference(corners_of(model.scene(2), 1), morphed(0.5, 0)) == 0);
}

TEST_CASE("a skin blends its joints, and ignores its own node's transform") {
  Model model;
  model.set("/P/attributes/JOINTS_0",
            model.add_accessor<std::uint8_t>(4, {0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0}));
  model.set("/P/attributes/WEIGHTS_0",
            model.add_accessor(4, {1, 0, 0, 0, 1, 0, 0, 0, 0.25, 0.75, 0, 0, 0.25, 0.75, 0, 0}));
  model.add_accessor(16, {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0,  1,
                          1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, -1, 1});
  model.set("/skins/0", R"({"joints": [1, 2], "inverseBindMatrices": 5})").set("/nodes", R"([
      {"mesh": 0, "skin": 0, "translation": [7, 7, 7]},
      {"children": [2], "translation": [1, 0, 0]}, {"scale": [1, 1, 2], "translation": [0, 0, 6]}])");
  const auto expected = square([](Point p) { return p + Point(1, 0, p.y > 0 ? 0.75 * 4 : 0); });
  CHECK(difference(corners_of(model.scene()), expected) < rounding);
}

TEST_CASE("a primitive without joints follows its skinned node") {
  Model model;
  bind_to_one_joint(model);
  model.set("/meshes/0/primitives/1", R"({"attributes": {"POSITION": 0}, "indices": 1})")
      .set("/nodes",
           R"([{"mesh": 0, "skin": 0, "translation": [7, 0, 0]}, {"translation": [0, 3, 0]},
                         {"mesh": 0, "skin": 0, "translation": [9, 0, 0]}])")
      .set("/scenes/0/nodes", "[0, 1, 2]");
  const SceneData scene = model.scene();
  for (const int instance : {0, 1}) {
    std::vector<Point> expected = square_at({0, 3, 0});
    for (const Point& corner : square_at({7 + 2 * instance, 0, 0})) expected.push_back(corner);
    CHECK(difference(corners_of(scene, instance), expected) < rounding);
  }
}

TEST_CASE("a mirror that is applied to the vertices keeps the right side out") {
  Model model;
  model.set("/P/attributes/NORMAL", model.add_accessor(3, {0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1}));
  model.set("/P/attributes/TANGENT",
            model.add_accessor(4, {1, 0, 0, 1, 1, 0, 0, 1, 1, 0, 0, 1, 1, 0, 0, 1}));
  SUBCASE("of a skeleton") {
    bind_to_one_joint(model);
    model.set("/nodes/1", R"({"children": [0], "scale": [-1, 1, 1]})")
        .set("/scenes/0/nodes", "[1]");
  }
  SUBCASE("of a node that is all but flat") {
    model.set("/nodes/0/scale", "[-1, 1, 1e-9]");
  }
  const SceneData scene = model.scene();
  // The corners keep the file's order, so it is the instance that says which side is out.
  const glm::dvec3 mirror(-1, 1, 1);
  CHECK(difference(corners_of(scene), square([&](Point p) { return mirror * p; })) == 0);
  CHECK(glm::dmat3(scene.instances.at(0).world_from_object) ==
        glm::dmat3(-1, 0, 0, 0, 1, 0, 0, 0, 1));
  CHECK(scene.meshes[0].normals.at(0) == glm::vec3(0, 0, 1));
  CHECK(scene.meshes[0].tangents.at(0) == glm::vec4(1, 0, 0, 1));
}

TEST_CASE("animations are posed at a time, held beyond their keys, and at rest without one") {
  Model model;
  model.set("/nodes/0/translation", "[0, 9, 0]");
  const auto off = [&](std::optional<double> time, Point place) {
    return difference(corners_of(model.scene(time)), square_at(place));
  };
  animate(model, "translation", "LINEAR", 3, {2, 0, 0, 6, 0, 0});
  CHECK(off({}, {0, 9, 0}) == 0);
  CHECK(off(0, {2, 0, 0}) == 0);
  CHECK(off(1.5, {3, 0, 0}) == 0);
  CHECK(off(8, {6, 0, 0}) == 0);

  animate(model, "translation", "STEP", 3, {2, 0, 0, 6, 0, 0});
  CHECK(off(2.9, {2, 0, 0}) == 0);
  CHECK(off(3, {6, 0, 0}) == 0);
  model.set("/animations/0/samplers/0/input", model.add_accessor(1, {0, 0.1F}));
  CHECK(off(0.1, {6, 0, 0}) == 0);  // though the float is a little more than the double

  // The values and slopes of x = t^3, which a cubic spline reproduces.
  animate(model, "translation", "CUBICSPLINE", 3,
          {0, 0, 0, 1, 0, 0, 3, 0, 0, 27, 0, 0, 27, 0, 0, 0, 0, 0});
  CHECK(off(1.5, {1.5 * 1.5 * 1.5, 0, 0}) < rounding);
  CHECK(off(0, {1, 0, 0}) == 0);
}

TEST_CASE("a rotation takes the short way, at an even pace") {
  Model model;
  const float half = std::sqrt(0.5F);
  animate(model, "rotation", "LINEAR", 4, {0, 0, 0, 1, 0, 0, -half, -half});
  const double c = std::cos(std::numbers::pi / 8), s = std::sin(std::numbers::pi / 8);
  const auto turned =
      square([&](Point p) { return Point(c * p.x - s * p.y, s * p.x + c * p.y, 0); });
  CHECK(difference(corners_of(model.scene(1.5)), turned) < rounding);
}

TEST_CASE("a model is a mesh of a JSON scene, stored once") {
  const Folder folder;
  Model model;
  model.add_texture(Image<Rgba8>({2, 2}));
  folder.write("square.glb", model.set("/M/emissiveTexture/index", 0).glb());
  const SceneData scene =
      scene_from_file(folder.write("scene.json", R"({"objects": [{"shape": "box"},
      {"mesh": "square.glb"}, {"mesh": "./square.glb", "translate": [0, 0, 3]}]})"));
  CHECK(scene.meshes.size() == 2);
  CHECK(scene.images.size() == 1);
  CHECK(scene.instances.at(2).id == 3);
  CHECK(
      scene.materials.at(scene.meshes[1].materials[0]).texture(TextureSlot::emission).has_value());
  CHECK(difference(corners_of(scene, 2), square_at({0, 0, 3})) == 0);
}

TEST_SUITE_END();

TEST_CASE("both kinds of camera see the square where their numbers say") {
  Model model;
  model.set("/cameras", R"([
      {"type": "perspective", "perspective": {"yfov": 0.9272952180016122, "znear": 0.1, "aspectRatio": 2}},
      {"type": "orthographic", "orthographic": {"xmag": 4, "ymag": 2, "znear": 0, "zfar": 9}}])");
  model.set("/nodes/1", R"({"name": "eye", "translation": [1, 0, 4], "scale": [3, 3, 3]})");
  model.set("/scenes/0/nodes/1", 1);
  for (const int camera : {0, 1}) {  // tan(yfov / 2) is 1/2, so both see 8 x 4 units of its plane
    UploadedScene uploaded(model.set("/nodes/1/camera", camera).scene());
    CHECK(uploaded.camera({}).name == "eye");
    const glm::ivec2 size = uploaded.camera({}).image_size.value_or(glm::ivec2(1));
    CHECK(size.x == 2 * size.y);
    const Image<float> depth = uploaded.data({.size = {8, 4}}).depth;
    for (int i = 0; i < 32; ++i) {
      const bool covered = (i % 8 == 2 || i % 8 == 3) && (i / 8 == 1 || i / 8 == 2);
      CHECK(depth.pixels[i] == doctest::Approx(covered ? 4 : 0));
    }
  }
}

}  // namespace rayster::test
