// Each fault is refused in words that name its place and its cause.
#include <doctest/doctest.h>
#include <fmt/format.h>

#include "io/gltf/model.hpp"
#include "rayster/image/png.hpp"
#include "support/shell.hpp"

namespace rayster::test {

namespace {

struct Fault {
  const char* place;
  const char* json;
  const char* words;
};

void check_faults(const std::vector<Fault>& faults) {
  for (const Fault& fault : faults) {
    Model model;
    model.set(fault.place, fault.json);
    const std::string message = model.refusal();
    INFO(std::string(fault.place), " = ", std::string(fault.json));
    CHECK_SAYS(message, "model.glb: ");
    CHECK_SAYS(message, fault.words);
  }
}

}  // namespace

TEST_SUITE_BEGIN("no GL");

TEST_CASE("an index to something that is not there") {
  check_faults(
      {{"/scene", "1", "scene: there is no scenes[1]"},
       {"/scenes/0/nodes/0", "1", "no nodes[1]"},
       {"/nodes/0/mesh", "-1", "nodes[0].mesh"},
       {"/nodes/0/mesh", "4294967296", "nodes[0].mesh"},
       {"/nodes/0/children", "[5]", "no nodes[5]"},
       {"/nodes/0/camera", "0", "no cameras[0]"},
       {"/nodes/0/skin", "0", "no skins[0]"},
       {"/P/indices", "3", "no accessors[3]"},
       {"/accessors/0/bufferView", "9", "no bufferViews[9]"},
       {"/bufferViews/0/buffer", "1", "no buffers[1]"},
       {"/animations/0", R"({"samplers": [], "channels": [{"sampler": 0}]})", "no samplers[0]"}});
}

TEST_CASE("a range or a count that the file cannot hold") {
  check_faults({{"/accessors/0/count", "5", "accessors[0]: 5 elements end at byte 60"},
                {"/accessors/0/count", "2000000000", "accessors[0]"},
                {"/accessors/0/count", "1e30", "accessors[0].count"},
                {"/accessors/0/byteOffset", "4", "accessors[0]"},
                {"/accessors/0", R"({"componentType": 5126, "type": "VEC3", "count": 90000000})",
                 "too small"},
                {"/accessors/1/count", "2100000000", "meshes[0]: a scene holds at most"},
                {"/accessors/1/count", "5", "whole triangles"},
                {"/bufferViews/0/byteStride", "4", "cannot lie 4 apart"},
                {"/bufferViews/0/byteLength", "2000000000", "bufferViews[0]"},
                {"/bufferViews/0/byteOffset", "18446744073709551615", "bufferViews[0]"},
                {"/bufferViews/0/byteOffset", "3e9", "it ends at byte 3000000048"},
                {"/buffers/0/byteLength", "1e12", "cut short"},
                {"/accessors/0/sparse",
                 R"({"count": 1000000000, "values": {"bufferView": 0},
                     "indices": {"bufferView": 1, "componentType": 5123}})",
                 "accessors[0]"},
                {"/accessors/0/sparse",
                 R"({"count": 4, "values": {"bufferView": 0},
                     "indices": {"bufferView": 1, "componentType": 5123}})",
                 "must increase"},
                {"/accessors/0/sparse",
                 R"({"count": 1, "values": {"bufferView": 0},
                     "indices": {"bufferView": 0, "componentType": 5125}})",
                 "sparse index"}});
  Model model;
  model.set("/P/indices", model.add_accessor<std::uint32_t>(1, {0, 1, 0xffffffff}));
  CHECK_SAYS(model.refusal(), "element 2 names vertex 4294967295, of 4");
}

TEST_CASE("a value of the wrong kind") {
  check_faults({{"/asset/version", R"("1.0")", "glTF 1.0"},
                {"/asset/minVersion", R"("2.1")", "glTF 2.1"},
                {"/extensionsRequired", R"(["KHR_techniques_webgl"])", "KHR_techniques_webgl"},
                {"/nodes", "{}", "nodes: expected a list"},
                {"/nodes/0/translation", "[1, 2]", "3 numbers"},
                {"/P/mode", "7", "mode"},
                {"/accessors/0/type", R"("VEC2")", "POSITION needs 3"},
                {"/accessors/1/componentType", "5122", "unsigned"},
                {"/bufferViews/0/byteOffset", "0.5", "a whole number"}});
}

TEST_CASE("cycles and degenerate transforms") {
  check_faults({{"/nodes/0/children", "[0]", "cycle"},
                {"/nodes", R"([{"children": [1]}, {"children": [2]}, {"children": [1]}])", "cycle"},
                {"/nodes", R"([{"mesh": 0}, {"children": [2, 0]}, {"children": [1]}])", "cycle"},
                {"/nodes/0/matrix", "[1,0,0,5, 0,1,0,0, 0,0,1,0, 0,0,0,1]", "last row"},
                {"/nodes/0/rotation", "[0, 0, 0, 0]", "quaternion"},
                {"/nodes/0/scale", "[1e300, 1, 1]", "nodes[0].scale[0]"},
                {"/nodes", R"([{"children": [1], "scale": [1e9, 1, 1]}, {"scale": [1e9, 1, 1]}])",
                 "1e+15"}});
  Model model;
  model.set("/nodes/0/camera", 0)
      .set("/cameras/0", R"({"type": "perspective", "perspective": {"yfov": 1, "znear": 0}})");
  CHECK_SAYS(model.refusal(), "cameras[0]: ");
}

TEST_CASE("NaN and infinity, in a position") {
  for (const float number : {NAN, INFINITY, -3e38F}) {
    for (const char* place : {"/P/attributes/POSITION", "/P/targets/0/POSITION"}) {
      Model model;
      model.set("/meshes/0/weights", "[1]");
      model.set(place, model.add_accessor(3, {0, 0, 1, 0, 0, 1, 0, number, 1, 0, 0, 1}));
      CHECK_SAYS(model.refusal(), "accessors[3]: element 2 holds");
    }
  }
}

TEST_CASE("numbers that are each in range, and add up to too much") {
  Model model;
  model.add_accessor(3, {1e14, 0, 0, 0, 1e14, 0, -1e14, 0, 0, 0, 0, 0});
  model.set("/P/targets/0/POSITION", 3).set("/meshes/0/weights", "[1e14]");
  model.set("/nodes/0/scale", "[1e-14, 1e-14, 1e-14]");
  CHECK_SAYS(model.refusal(), "meshes[0]: a vertex");
}

TEST_CASE("broken skins and animations") {
  Model model;
  const char* words = "";
  SUBCASE("a joint that the skin lacks") {
    model.set("/P/attributes/JOINTS_0", model.add_accessor(4, std::vector<std::uint8_t>(16, 1)));
    model.set("/P/attributes/WEIGHTS_0", model.add_accessor(4, std::vector(16, 0.25F)));
    model.set("/skins/0/joints", "[0]").set("/nodes/0/skin", 0);
    words = "names joint 1, of 1";
  }
  SUBCASE("keys") {
    model.set("/animations/0", R"({"samplers": [{"input": 3, "output": 0}],
        "channels": [{"sampler": 0, "target": {"node": 0, "path": "scale"}}]})");
    SUBCASE("out of order") {
      model.add_accessor(1, {0, 2, 1, 3});
      words = "must increase";
    }
    SUBCASE("without values") {
      model.add_accessor(1, {0, 1, 2, 3, 4});
      words = "needs 5 elements";
    }
  }
  CHECK_SAYS(model.refusal(), words);
}

TEST_CASE("too many instances are refused before any is made") {
  Model model;
  model.add_view(std::string(600'000, '\0'));
  model.set("/accessors/3", R"({"componentType": 5126, "type": "VEC3", "count": 4000001})")
      .set("/nodes/0/extensions/EXT_mesh_gpu_instancing/attributes/TRANSLATION", 3);
  CHECK_SAYS(model.refusal(), "at most 4000000 instances");
}

TEST_CASE("too much morphing is refused before any is done") {
  Model model;
  model.set("/accessors/0", R"({"componentType": 5126, "type": "VEC3", "count": 60000})")
      .set("/P", R"({"attributes": {"POSITION": 0}})");
  for (int i = 0; i < 100; ++i) {
    model.set(fmt::format("/P/targets/{}/POSITION", i), 0)
        .set(fmt::format("/nodes/{}", i), fmt::format(R"({{"mesh": 0, "weights": [{}]}})", i));
  }
  CHECK_SAYS(model.erase("/scenes").erase("/scene").refusal(), "times their morph targets");
}

TEST_CASE("textures too large, alone or together, are never decoded") {
  const auto claiming = [](const std::string& side) {
    std::string png = encode_png(Image<Rgba8>({1, 1}));
    return png.replace(16, 8, side + side) + std::string(40'000, '\0');
  };
  Model model;
  model.set("/textures/0/source", 0).set("/M/normalTexture/index", 0);
  model.set("/images/0/bufferView", model.add_view(claiming({0, 0, 0x40, 1})));
  CHECK_SAYS(model.loaded().warnings, "16385 x 16385");

  for (int i = 0; i < 17; ++i) {
    model.set(fmt::format("/images/{}/bufferView", i), model.add_view(claiming({0, 0, 0x40, 0})))
        .set(fmt::format("/textures/{}/source", i), i)
        .set(fmt::format("/materials/{}/normalTexture/index", i), i)
        .set(
            fmt::format("/meshes/0/primitives/{}", i),
            fmt::format(R"({{"attributes": {{"POSITION": 0}}, "indices": 1, "material": {}}})", i));
  }
  CHECK_SAYS(model.refusal(), "at most 4294967296 texels");
}

TEST_CASE("every truncation is refused, and no changed byte does worse than that") {
  const Folder folder;
  const Model model;
  folder.write("data.bin", model.buffer());
  for (const std::string& whole : {model.glb(), model.text("data.bin")}) {
    for (std::size_t size = 0; size < whole.size(); size += 5) {
      CHECK_SAYS(refusal_of(folder.write("cut.glb", whole.substr(0, size))), "cut.glb: ");
      std::string changed = whole;
      changed[size] = static_cast<char>(changed[size] ^ 1 << size % 8);
      CHECK_NOTHROW(refusal_of(folder.write("changed.glb", changed)));
    }
  }
  folder.write("data.bin", model.buffer().substr(0, 50));
  CHECK_SAYS(refusal_of(folder.write("a.gltf", model.text("data.bin"))), "50 of 92 bytes");
}

TEST_CASE("a buffer that is missing or at a URL is refused, and such a texture is left out") {
  const Folder folder;
  // The URL has no host, and the name that it ends in is a file that would do.
  folder.write("data.bin", Model().buffer());
  CHECK_SAYS(refusal_of(folder.write("a.gltf", Model().text("https:///data.bin"))), "a URL");
  CHECK_SAYS(refusal_of(folder.write("a.gltf", Model().text("gone.bin"))), "gone.bin");
  CHECK_SAYS(refusal_of(folder.write("a.gltf", Model().text("low/data.bin"))), "low/data.bin");
  folder.write("a.glb", Model().glb());
  CHECK_SAYS(refusal_of(folder.write("a.json", R"({"objects": [{"mesh": "low/a.glb"}]})")),
             "low/a.glb");
  for (const char* uri : {"https:///wood.png", "gone/wood.png"}) {
    Model model;
    model.set("/images/0/uri", fmt::format("\"{}\"", uri)).set("/textures/0/source", 0);
    model.set("/M/normalTexture/index", 0).set("/M/emissiveTexture/index", 0);
    const Loaded loaded = model.loaded();
    CHECK_SAYS(loaded.warnings, uri);
    CHECK(std::ranges::count(loaded.warnings, '\n') == 1);
    CHECK(loaded.scene.images.empty());
  }
}

TEST_CASE("Assimp's glTF test files load, but for those that were made to fail") {
  const Path folder = "/usr/share/assimp/models/glTF2";
  std::map<std::string, const char*> broken{
      {"BoxTextured-glTF-techniqueWebGL/BoxTextured.gltf", "KHR_technique_webgl"},
      {"BoxWithInfinites-glTF-Binary/BoxWithInfinites.glb", "inf"},
      {"IncorrectVertexArrays/Cube.gltf", "35 corners"},
      {"IndexOutOfRange/AllIndicesOutOfRange.gltf", "vertex 65535"},
      {"IndexOutOfRange/IndexOutOfRange.gltf", "vertex 255"},
      {"MissingBin/BoxTextured.gltf", "BoxTextured0.bin"},
      {"RecursiveNodes/RecursiveNodes.gltf", "cycle"},
      {"SchemaFailures/sceneWrongType.gltf", "scene: expected"},
      {"TestNoRootNode/NoScene.gltf", "no scenes[0]"},
      {"wrongTypes/badArray.gltf", "primitives: expected"}};
  for (const Path& file : gltf_files_below(folder)) {
    const auto fault = broken.extract(file.lexically_relative(folder));
    CHECK_SAYS(refusal_of(file), fault ? fault.mapped() : "accepted");
  }
  CHECK(broken.empty());
}

TEST_CASE("the program refuses in one line, and lets no control character through") {
  const Folder folder;
  const std::string name = R"("a\u001b[2J\n\u009bb")";
  folder.write("named.glb", Model().set("/nodes/0/name", name).set("/M/name", name).glb());
  folder.write("bad.glb", Model().set("/extensionsRequired/0", name).glb());
  const char* shown = R"(a\x1b[2J\x0a\xc2\x9bb)";
  CHECK(shell(folder, "rayster render bad.glb").unless_refused(2, shown) == "");
  const std::string text = shell(folder, "rayster info named.glb").out;
  CHECK_SAYS(text, shown);
  CHECK(text.find_first_of("\x1b\x9b") == std::string::npos);
  CHECK_SAYS(shell(folder, "rayster info named.glb --json").out, name.c_str());
}

TEST_SUITE_END();

}  // namespace rayster::test
