#include "fuzz/seeds.hpp"

#include "fuzz/targets.hpp"
#include "io/mesh/mesh_samples.hpp"
#include "support/encode.hpp"

namespace rayster::test {

namespace {

template <typename... Numbers>
std::string little(Numbers... numbers) {
  return number_bytes(std::endian::little, numbers...);
}

// Four positions, four indices, two times, and sixteen bytes that serve for all else.
std::string gltf_seed_buffer() {
  std::string bytes;
  for (const float number : {0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0}) bytes += little(number);
  return bytes + little(0x03020100, 0.0F, 1.0F) + little(1, 1, 1, 1);
}

// `buffer` and `image` say where the bytes of those are.
std::string gltf_seed(const std::string& buffer, const std::string& image) {
  return R"({"asset":{"version":"2.0"},"buffers":[{)" + buffer + R"("byteLength":76}],
"bufferViews":[{"buffer":0,"byteLength":48,"byteStride":12},
{"buffer":0,"byteOffset":48,"byteLength":4},{"buffer":0,"byteOffset":52,"byteLength":8},
{"buffer":0,"byteOffset":60,"byteLength":16}],
"accessors":[{"bufferView":0,"componentType":5126,"count":4,"type":"VEC3"},
{"bufferView":1,"componentType":5121,"count":4,"type":"SCALAR"},
{"bufferView":2,"componentType":5126,"count":2,"type":"SCALAR"},
{"bufferView":3,"componentType":5121,"count":4,"type":"VEC4"},
{"bufferView":3,"componentType":5121,"normalized":true,"count":4,"type":"VEC4"},
{"bufferView":3,"componentType":5123,"normalized":true,"count":4,"type":"VEC2"},
{"bufferView":0,"byteOffset":12,"componentType":5126,"count":2,"type":"VEC3"},
{"componentType":5126,"count":4,"type":"VEC3","sparse":{"count":1,
"indices":{"bufferView":1,"componentType":5121},"values":{"bufferView":3}}}],
"meshes":[{"weights":[0.5],"primitives":[{"mode":5,"indices":1,"material":0,
"targets":[{"POSITION":7}],"attributes":{"POSITION":0,"NORMAL":0,"TEXCOORD_0":5,"COLOR_0":4,
"JOINTS_0":3,"WEIGHTS_0":4}}]}],
"images":[{"uri":")" +
         image + R"("}],"samplers":[{"wrapS":33071}],"textures":[{"source":0,"sampler":0}],
"materials":[{"alphaMode":"MASK","normalTexture":{"index":0,"scale":2,"extensions":
{"KHR_texture_transform":{"rotation":1}}},"extensions":{"KHR_materials_ior":{"ior":1.4}}}],
"skins":[{"joints":[0,2]}],"cameras":[{"type":"perspective","perspective":{"yfov":1,"znear":1}}],
"extensions":{"KHR_lights_punctual":{"lights":[{"type":"spot","spot":{}}]}},
"nodes":[{"children":[1,2,3],"rotation":[0,0,0,1],"scale":[1,-2,1]},{"mesh":0,"skin":0},
{"camera":0,"extensions":{"KHR_lights_punctual":{"light":0}}},
{"mesh":0,"matrix":[1,0,0,0,0,1,0,0,0,0,1,0,0,0,3,1],
"extensions":{"EXT_mesh_gpu_instancing":{"attributes":{"TRANSLATION":6}}}}],
"animations":[{"samplers":[{"input":2,"output":6},{"input":2,"output":2,"interpolation":"STEP"}],
"channels":[{"sampler":0,"target":{"node":0,"path":"translation"}},
{"sampler":1,"target":{"node":1,"path":"weights"}}]}],"scene":0,"scenes":[{"nodes":[0]}]})";
}

}  // namespace

Seeds text_seeds() {
  Seeds seeds{"caf\xe9 \x80", "café €", "-.5E+02"};
  for (const auto& [how, bytes] : as_people_save("a 0.5\nb\n")) seeds.push_back(bytes);
  return seeds;
}

Seeds obj_seeds() {
  return {read_file(project_file("scenes/models/house.obj")),
          "mtllib colors.mtl\nv 0 0 0 1 0 0\nv 2 0 0\nv 1,0 .2 0\nv 1 3E+00 1e6\nvt 0 1\nvn 0 0 1\n"
          "o a\ng b\nusemtl m\ns 1\nf 1 2 3 4\ns off\nf -1/1/1 2//1 \\\n3/1 # end\nl 1 2\n"};
}

Seeds mtl_seeds() {
  return {
      "newmtl m\nKd 1 0.5 0\nKs 1\nKe 0 0 1\nNs 9\nNi 1.4\nd -halo 0.5\nTr 0\nillum 3\nPr 1\n"
      "Pm 0\nPs 0\nPc 1\nPcr 0\nmap_Kd -s 2 2 -o 1 -clamp on color.png\nmap_Ks grey.png\n"
      "map_d -imfchan r grey.png\nmap_Pr \"Grey.png\"\nbump x\\grey.png -bm 2\nnewmtl n\n"};
}

Seeds ply_seeds() {
  return {text_ply_rectangle(), binary_ply_rectangle(std::endian::little),
          binary_ply_rectangle(std::endian::big),
          "ply\nformat ascii 1.0\ncomment TextureFile color.png\ncomment TextureFile grey.png\n"
          "element face 1\nproperty list uchar int vertex_index\n"
          "property list uchar float texcoord\nproperty int texnumber\nproperty ushort r\n"
          "property ushort g\nproperty ushort b\nelement vertex 3\nproperty int x\n"
          "property int y\nproperty int z\nproperty int nx\nproperty int ny\nproperty int nz\n"
          "property int s\nproperty int t\nelement tristrips 1\n"
          "property list int int vertex_indices\nend_header\n3 0 1 2 6 0 0 1 0 0 1 1 9 9 9\n"
          "0 0 0 0 0 1 0 0\n1 0 0 0 0 1 1 0\n0 1 0 0 0 0 0 1\n5 0 1 2 0 -1\n"};
}

Seeds stl_seeds() {
  return {text_stl_rectangle(), binary_stl_rectangle()};
}

Seeds gltf_seeds() {
  const std::string zeros = "data:application/octet-stream;base64," + std::string(102, 'A') + "==";
  return {gltf_seed(R"("uri":"input.bin",)", "color%2Epng") + next_file + gltf_seed_buffer(),
          R"({"asset":{"version":"2.0"},"buffers":[{"byteLength":76,"uri":")" + zeros + R"("}],
"bufferViews":[{"buffer":0,"byteLength":36}],"nodes":[{"mesh":0}],"scenes":[{"nodes":[0]}],
"accessors":[{"bufferView":0,"componentType":5126,"count":3,"type":"VEC3"}],
"meshes":[{"primitives":[{"attributes":{"POSITION":0}}]}]})"};
}

Seeds glb_seeds() {
  const auto chunk = [](const std::string& type, const std::string& bytes) {
    return little(static_cast<std::uint32_t>(bytes.size())) + type + bytes;
  };
  std::string json = gltf_seed("", "color.png");
  json.resize((json.size() + 3) / 4 * 4, ' ');
  const std::string chunks = chunk("JSON", json) + chunk("BIN" + little('\0'), gltf_seed_buffer());
  return {"glTF" + little(2, static_cast<std::uint32_t>(12 + chunks.size())) + chunks};
}

Seeds scene_seeds() {
  Seeds seeds{R"({"objects": [{"mesh": "painted.obj", "scale": [1, -.5, +2.],},], // a comment
"environment": {"map": "sky.hdr", "intensity": 2, "rotate": 90} /* another */})"};
  for (const auto& entry : std::filesystem::directory_iterator(project_file("scenes"))) {
    if (ending_of(entry) == ".json") seeds.push_back(read_file(entry));
  }
  return seeds;
}

Seeds camera_seeds() {
  const std::string rows = "[[1,0,0,0],[0,1,0,0],[0,0,1,2],[0,0,0,1]]";
  Seeds seeds{R"({"camera_angle_x":0.7,"w":80,"h":60,"k1":0.01,"frames":[{"file_path":"./a/r_0",
"fl_x":70,"cx":40,"transform_matrix":)" +
                  rows + "}]}",
              R"([{"name":"a","axes":"opencv","view_from_world":{"rows":)" + rows + "}}]"};
  for (const std::string lens :
       {R"("perspective","fov_x":40,"near":0.1,"far":9)",
        R"("frustum","left":-1,"right":2,"bottom":-1,"top":1,"near":1)",
        R"("orthographic","height":2,"near":-1)",
        R"("intrinsics","fx":70,"fy":71,"cx":40,"cy":30,"skew":1,"width":80,"height":60)",
        R"("matrix","clip_depth":[1,0],"clip_y":"down",
"clip_from_view":{"columns":[[1,0,0,0],[0,1,0,0],[0,0,0,-1],[0,0,1,0]]})"}) {
    seeds.push_back(R"({"eye":[0,1,4],"target":[0,0,0],"up":[0,1,0],"projection":{"type":)" + lens +
                    "}}");
  }
  return seeds;
}

Seeds colmap_text_seeds() {
  return {
      "# Number of cameras: 3\n1 PINHOLE 80 60 70 71 40 30\n"
      "2 OPENCV 80 60 70 70 40 30 0.01 0 0 0\n3 RADIAL_FISHEYE 80 60 70 40 30 0.01 0\n" +
      next_file + "1 1 0 0 0 0 0 2 2 a b.jpg\n1.5 2.5 -1\n2 0 1 0 0 0 0 2 3 c/d.png\n\n"};
}

Seeds colmap_binary_seeds() {
  using Count = std::uint64_t;
  return {little(Count{1}, 1, 2, Count{80}, Count{60}, 70.0, 40.0, 30.0, 0.01) + next_file +
          little(Count{1}, 1, 1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 2.0, 1) + "a.jpg" +
          little('\0', Count{1}, 1.5, 2.5, Count{7})};
}

Seeds npy_seeds() {
  const std::string floats = encode_npy(Image<float>({3, 2}, 1.5F));
  return {floats, encode_npy(Image<std::uint32_t>({1, 2}, 7)),
          replace_all(replace_all(floats, "<f4", ">f2"), "False", "True ")};
}

Seeds pfm_seeds() {
  return {encode_pfm(Image<float>({3, 2}, 1.5F)), encode_pfm(Image<glm::vec3>({1, 2}))};
}

Seeds hdr_seeds() {
  const std::string header = "#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n";
  // A row of 8 pixels, whose channels are runs but for one.
  const std::string runs =
      little('\2', '\2', '\0', '\10') + "\x88\x40\x88\x50\x84\x60\4\1\2\3\4\x88\x81";
  return {header + "-Y 2 +X 8\n" + runs + runs, header + "-Y 1 +X 2\n" + std::string(8, '\x80')};
}

}  // namespace rayster::test
