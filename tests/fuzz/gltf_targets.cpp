#include "fuzz/gltf_targets.hpp"

#include <cstdint>
#include <fstream>

#include "fuzz/promises.hpp"
#include "io/mesh/mesh_samples.hpp"
#include "rayster/io/gltf/codecs/meshopt.hpp"
#include "rayster/io/import.hpp"

namespace rayster::test {

namespace {

// The buffer is four points. They also serve as normals, as UVs and as an animation's keys.
const char* const gltf_with_extensions = R"({"asset":{"version":"2.0"},
"buffers":[{"byteLength":48,"uri":
"data:;base64,AAAAAAAAAAAAAIA/AACAPwAAAAAAAIA/AAAAAAAAgD8AAIA/AACAPwAAgD8AAIA/"}],
"bufferViews":[{"buffer":0,"byteLength":48}],
"accessors":[{"bufferView":0,"componentType":5126,"count":4,"type":"VEC3","min":[NaN]},
{"bufferView":0,"componentType":5126,"count":4,"type":"VEC2"},
{"bufferView":0,"componentType":5126,"count":4,"type":"SCALAR"}],
"images":[{"uri":"color.png"},{"uri":"input.ktx2"}],
"textures":[{"source":0},{"extensions":{"KHR_texture_basisu":{"source":1}}}],
"materials":[{},{"normalTexture":{"index":0},"emissiveTexture":{"index":1},"extensions":
{"KHR_materials_pbrSpecularGlossiness":{"specularGlossinessTexture":{"index":0}}}},
{"extensions":{"KHR_materials_anisotropy":{"anisotropyStrength":1}}}],
"meshes":[{"primitives":[{"mode":5,"attributes":{"POSITION":0,"NORMAL":0,"TEXCOORD_0":1},
"targets":[{"NORMAL":0}],"material":0,
"extensions":{"KHR_materials_variants":{"mappings":[{"material":1,"variants":[0]}]}}},
{"mode":6,"attributes":{"POSITION":0,"NORMAL":0,"TEXCOORD_0":1},"material":2}]}],
"extensions":{"KHR_materials_variants":{"variants":[{"name":"a"}]}},
"nodes":[{"mesh":0,"extensions":{"KHR_node_visibility":{"visible":true}}}],
"animations":[{"samplers":[{"input":2,"output":2}],"channels":[
{"sampler":0,"target":{"path":"pointer","extensions":
{"KHR_animation_pointer":{"pointer":"/materials/1/normalTexture/scale"}}}},
{"sampler":0,"target":{"path":"pointer","extensions":
{"KHR_animation_pointer":{"pointer":"/nodes/0/weights/0"}}}}]}]})";

}  // namespace

void fuzz_gltf_extensions(const Path& path) {
  ImportContext context{.time = 0.25, .variant = "a"};
  check_promises(load_model(path, context));
}

Seeds gltf_extension_seeds() {
  return {gltf_with_extensions};
}

void fuzz_ktx2(const Path& path) {
  const Path model = path.parent_path() / "ktx2.gltf";
  if (!std::filesystem::exists(model)) std::ofstream(model) << gltf_with_extensions;
  fuzz_gltf_extensions(model);
}

// One block of UASTC, 4 x 4: the header, its level, the data format descriptor and the block.
Seeds ktx2_seeds() {
  constexpr auto order = std::endian::little;
  return {"\xabKTX 20\xbb\r\n\x1a\n" +
          number_bytes(order, 0, 1, 4, 4, 0, 0, 1, 1, 0, 104, 44, 0, 0, 0, 0, 0, 0) +
          number_bytes(order, 160, 0, 16, 0, 16, 0) +
          number_bytes(order, 44, 0, 0x280002, 0x201a6, 0x303, 16, 0, 0x7f0000, 0, 0, -1, 0, 0, 0) +
          number_bytes(order, 0x17, 0, 0, 0)};
}

void fuzz_meshopt(const Path& path) {
  using Stream = gltf::MeshoptStream;
  const std::string input = read_file(path);
  if (input.size() < 5 || !gltf::can_decode_meshopt()) return;
  const auto byte = [&](std::size_t i) -> std::size_t {
    return static_cast<std::uint8_t>(input[i]);
  };
  const std::vector<char> encoded(input.begin() + 5, input.end());  // no terminator to overrun into
  const Stream stream{.range = {.length = encoded.size()},
                      .count = 1 + byte(3) + 256 * byte(4),
                      .stride = 1 + byte(2),
                      .mode = static_cast<Stream::Mode>(byte(0) % 3),
                      .filter = static_cast<Stream::Filter>(byte(1) % 5)};
  promise(gltf::decode_meshopt({encoded.data(), encoded.size()}, stream).size() ==
              stream.count * stream.stride,
          "a view has its elements");
}

Seeds meshopt_seeds() {
  using namespace std::string_literals;
  return {"\0\3\3\1\0\xa0\0\0\0\0"s + std::string(32, '\0'),
          "\0\4\3\1\0\xa1\xe4\1\1\0\7\1\x90\0\0\0\5\6"s + std::string(23, '\0') + '\x32',
          "\1\0\1\2\0\xe1\xf0"s + std::string(16, '\0'), "\2\0\3\2\0\xd1\0\4\4\0\0\0\0"s};
}

}  // namespace rayster::test
