// Streams come from meshoptimizer's encoder: the installed one, or version 1.2 where they are
// given.
#include <doctest/doctest.h>
#include <fmt/format.h>

#include "io/gltf/model.hpp"
#include "rayster/io/gltf/codecs/meshopt.hpp"
#include "rayster/io/gltf/codecs/meshopt_v1.hpp"
#include "rayster/io/gltf/file/container.hpp"
#include "support/shell.hpp"

#ifdef RAYSTER_HAS_MESHOPTIMIZER
#include <meshoptimizer.h>
#endif

namespace rayster::test {

namespace {

// Moves a view to a buffer without bytes, and `stream` takes its place.
void pack_view(Model& model, int view, const std::string& stream, const std::string& layout,
               const std::string& name = "EXT_meshopt_compression") {
  const std::string place = fmt::format("/bufferViews/{}", view);
  const std::size_t offset = model.buffer().size();
  model.add_view(stream);
  model.set("/extensionsRequired/0", '"' + name + '"')
      .set("/buffers/1", R"({"byteLength": 1000})")
      .set(place + "/buffer", 1)
      .set(place + "/extensions/" + name,
           fmt::format(R"({{"buffer": 0, "byteOffset": {}, "byteLength": {}, {}}})", offset,
                       stream.size(), layout));
}

// Uses each kind of channel, each control mode and each width of delta, in two blocks.
std::string version_1_stream() {
  const std::string uri =
      R"("data:;base64,)"
      "oYGZmqoAAAAAAAECAQECAgEBAgIBAQICAQECAgEBAgIBAQICAQECAgEBAgIBAQICAQECAgEBAgIBAQICAQECAgEBAg"
      "IBAQICEUQQQQIAfgADfX4DAH1+AAN9fgMAfX4AA31+AwB9flUAAAD+/wIOJkp6tvejTSiq20Fa8///P4CpLu0M7RrH"
      "WHHGFJHKPP//RbvQciAlX425xc/Xv6WJTQEAwKqqqqoKqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqq"
      "qqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqq"
      "qqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqlVVVVUZmZmZmZmZmZmZmZmZmZmZmZmZmZmZmZmZmZmZmZmZmZmZmZmZmZ"
      "mZmZmZmZmZmZmZmZmZmZmZmZmZmZmZmZmZqqqqqgMTMTMTMTMTMTMTMTMTMTMTMTMTMTMTMTMTMTMTMTMTMTMTMTMT"
      "MTMTMTMTMTMTMTMTMTMTMTMTMTMTMTMTMTMTMTMTMTMTMTMTMTMTMTMTMTMTMTMTMTMTMTMTMTMTMTMTMTMTMTMTMT"
      "MTMTMTMTMTMTMTMTMTMTMTMTMTMTMTqZmaqwABAQICAqqqqqqqqqoAAZmZmZACMTMTMTMTMQAAko7tMXKuMq4tsdIO"
      "sgAAAAAAyAAAAAAAAQAAAT8AAAAAAAESAA=="
      "\"";
  return gltf::embedded_bytes(Json::parse(uri, "stream")).value_or("");
}

std::string version_1_elements() {
  std::vector<std::uint32_t> words;
  for (std::uint32_t i = 0; i < 270; ++i) {
    words.push_back(i >> 3 | (i % 40 == 0 ? 200 : 7) << 8 | (i < 48 ? i * i * i % 251 : 0) << 16);
    words.push_back(i * 5 | (i % 2 == 1 ? 255 : 256) << 16);
    words.push_back(0x3f000000 | (i * i % 4 ^ (i % 3 == 0 ? 2 : 0)) << 15);
    words.push_back(i >= 256 ? i * i * i * i * 73 % 256 : 0);
  }
  return bytes_of(words);
}

#ifdef RAYSTER_HAS_MESHOPTIMIZER

std::string packed_attributes(const std::string& elements, std::size_t stride) {
  const std::size_t count = elements.size() / stride;
  std::vector<unsigned char> stream(meshopt_encodeVertexBufferBound(count, stride));
  stream.resize(
      meshopt_encodeVertexBuffer(stream.data(), stream.size(), elements.data(), count, stride));
  return bytes_of(stream);
}

std::string packed_square_indices(bool as_triangles) {
  const std::vector<unsigned> indices{0, 1, 2, 0, 2, 3};
  std::vector<unsigned char> stream(100);
  stream.resize(as_triangles
                    ? meshopt_encodeIndexBuffer(stream.data(), stream.size(), indices.data(), 6)
                    : meshopt_encodeIndexSequence(stream.data(), stream.size(), indices.data(), 6));
  return bytes_of(stream);
}

const char* const square_layout = R"("mode": "ATTRIBUTES", "count": 4, "byteStride": 12)";

#endif

}  // namespace

TEST_SUITE_BEGIN("no GL");

TEST_CASE("version 1 of the attribute codec gives back its elements, and refuses other lengths") {
  const std::string stream = version_1_stream(), expected = version_1_elements();
  std::string elements(expected.size(), '\0');
  CHECK(gltf::decode_meshopt_v1(stream, 16, elements));
  CHECK(elements == expected);
  const std::string tail = stream.substr(stream.size() - 24);
  for (std::size_t size = 0; size < stream.size() - tail.size(); size += 7) {
    CHECK(!gltf::decode_meshopt_v1(stream.substr(0, size) + tail, 16, elements));
  }
  CHECK(!gltf::decode_meshopt_v1(stream + tail, 16, elements));
  CHECK(!gltf::decode_meshopt_v1(stream.substr(0, stream.size() - 1) + '\3', 16, elements));
}

TEST_CASE("the colour filter gives back colours to within a step of its precision") {
  const std::vector<double> expected{1, 0, 0, 1, 0, 1, 0, 0.5, 0, 0, 1, 0, 0.2, 0.4, 0.6, 0.8};
  const auto check = [&]<typename Unsigned>(std::vector<Unsigned> colors, int bits) {
    gltf::undo_meshopt_color_filter({reinterpret_cast<char*>(colors.data()), 16 * sizeof(Unsigned)},
                                    4 * sizeof(Unsigned));
    // The encoder rounds to `bits` and then drops one more, and the decoder rounds again.
    const double full = std::numeric_limits<Unsigned>::max();
    for (std::size_t i = 0; i < expected.size(); ++i) {
      CHECK(std::abs(colors[i] / full - expected[i]) <= 1.5 / ((1 << bits) - 1) + 0.5 / full);
    }
  };
  check(std::vector<std::uint8_t>{0x10, 0x1f, 0xf1, 0x3f, 0x1f, 0, 0x1f, 0x30, 0x10, 0xe1, 0xf0,
                                  0x20, 0x1a, 0xf4, 0, 0x39},
        6);
  check(std::vector<std::uint16_t>{0x400, 0x7ff, 0xfc01, 0xfff, 0x7ff, 0, 0x7ff, 0xc00, 0x400,
                                   0xf801, 0xfc00, 0x800, 0x666, 0xfccd, 0, 0xe66},
        12);
}

TEST_CASE("meshopt's fallback buffer is used only where the build cannot decode") {
  const Folder folder;
  Model model;
  pack_view(model, 0, "damaged", R"("mode": "ATTRIBUTES", "count": 4, "byteStride": 12)");
  folder.write("plain.bin", Model().buffer());
  model.set("/buffers/1", R"({"byteLength": 48, "uri": "plain.bin"})");
  CHECK_SAYS(refusal_of(folder.write("a.glb", model.glb())),
             gltf::can_decode_meshopt() ? "bufferViews[0]: damaged meshopt data" : "accepted");
}

#ifdef RAYSTER_HAS_MESHOPTIMIZER

TEST_CASE("meshopt gives back positions and indices, under either name") {
  for (const bool as_triangles : {true, false}) {
    const char* name = as_triangles ? "EXT_meshopt_compression" : "KHR_meshopt_compression";
    Model model;
    pack_view(model, 0, packed_attributes(model.buffer().substr(0, 48), 12), square_layout, name);
    pack_view(model, 1, packed_square_indices(as_triangles),
              fmt::format(R"("mode": "{}", "count": 6, "byteStride": 2)",
                          as_triangles ? "TRIANGLES" : "INDICES"),
              name);
    CHECK(difference(corners_of(model.scene()), square()) == 0);
  }
  using Stream = gltf::MeshoptStream;
  const std::string stream = version_1_stream();
  CHECK(gltf::decode_meshopt(stream, Stream{{.length = stream.size()}, 270, 16}) ==
        version_1_elements());
}

TEST_CASE("meshopt's filters are undone") {
  Model model;
  const auto pack = [&](int view, const std::string& elements, std::size_t stride,
                        const char* filter) {
    pack_view(model, view, packed_attributes(elements, stride),
              fmt::format(R"("mode": "ATTRIBUTES", "count": {}, "byteStride": {}, "filter": "{}")",
                          elements.size() / stride, stride, filter));
  };
  const int normals = model.add_accessor(3, std::vector<std::int8_t>(12), true);
  const int colors = model.add_accessor(4, std::vector<std::uint8_t>(16), true);
  const int turns = model.add_accessor(4, std::vector<std::int16_t>(4), true);
  // Each is a mantissa of 24 bits under an exponent: these are -4 and 4, times 2 to the -2.
  const std::uint32_t low = 0xfefffffc, high = 0xfe000004;
  pack(0, bytes_of(std::vector{low, low, 0U, high, low, 0U, high, high, 0U, low, high, 0U}), 12,
       "EXPONENTIAL");
  pack(normals, bytes_of(std::vector(4, 0x007f0000U)), 4, "OCTAHEDRAL");  // the middle of the map
  pack(colors, bytes_of(std::vector(4, 0xff330033U)), 4, "COLOR");        // Y = Cg = 0.2
  pack(turns, bytes_of(std::vector<std::int16_t>{0, 0, 0, 0x7ffe}), 8, "QUATERNION");  // z is all
  model.set("/bufferViews/3/byteStride", 4)
      .set("/P/attributes/NORMAL", normals)
      .set("/P/attributes/COLOR_0", colors)
      .set("/nodes/0/extensions/EXT_mesh_gpu_instancing/attributes/ROTATION", turns);
  const SceneData scene = model.scene();
  CHECK(difference(corners_of(scene), square([](glm::dvec3 p) { return -p; })) == 0);
  CHECK(scene.meshes[0].normals.at(0) == glm::vec3(0, 0, 1));
  CHECK(scene.meshes[0].colors.at(0) == glm::vec4(0, 0.4, 0, 1));
}

TEST_CASE("damaged meshopt data refuses positions, and costs other attributes only themselves") {
  const std::string whole = packed_attributes(Model().buffer().substr(0, 48), 12);
  for (std::size_t size = 1; size < whole.size(); size += 9) {
    Model model;
    pack_view(model, 0, whole.substr(0, size), square_layout);
    CHECK_SAYS(model.refusal(), "bufferViews[0]: damaged meshopt data");
  }
  for (const char* layout :
       {R"("mode": "ATTRIBUTES", "byteStride": 6)", R"("mode": "INDICES", "byteStride": 8)",
        R"("mode": "TRIANGLES", "byteStride": 2)",
        R"("mode": "INDICES", "byteStride": 4, "filter": "COLOR")",
        R"("mode": "ATTRIBUTES", "byteStride": 12, "filter": "OCTAHEDRAL")",
        R"("mode": "ATTRIBUTES", "byteStride": 4, "filter": "QUATERNION")"}) {
    Model model;
    pack_view(model, 0, whole, std::string(layout) + R"(, "count": 4)");
    CHECK_SAYS(model.refusal(), "bufferViews[0]: ");
  }
  Model model;
  pack_view(model, 2, "damaged", R"("mode": "ATTRIBUTES", "count": 4, "byteStride": 8)");
  const Loaded loaded = model.loaded();
  CHECK_SAYS(loaded.warnings, "bufferViews[2]: damaged meshopt data");
  CHECK(difference(corners_of(loaded.scene), square()) == 0);
}

#endif

TEST_SUITE_END();

#ifdef RAYSTER_HAS_MESHOPTIMIZER

TEST_CASE("meshopt data that claims gigabytes is refused in 400 MB") {
  const auto check = [](const Model& model, const char* words) {
    const Folder folder;
    folder.write("bomb.glb", model.glb());
    CHECK(shell(folder, "ulimit -v 400000; rayster info bomb.glb").unless_refused(2, words) == "");
  };
  const char* gigabyte = R"("mode": "ATTRIBUTES", "count": 90000000, "byteStride": 12)";
  Model model;
  pack_view(model, 0, std::string(100, '\xa1'), gigabyte);
  check(model, "claims 1080000000 bytes");
  model.add_view(std::string(4'000'000, '\0'));  // which is no part of the stream
  check(model, "100 bytes of meshopt data are too few");
  for (const int view : {0, 2}) pack_view(model, view, std::string(1'100'000, '\xa1'), gigabyte);
  check(model, "at most 2147483648");
}

#endif

}  // namespace rayster::test
