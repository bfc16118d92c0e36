#include <doctest/doctest.h>

#ifdef RAYSTER_HAS_DRACO
#include <draco/compression/encode.h>
#include <draco/mesh/triangle_soup_mesh_builder.h>
#endif

#include "io/gltf/model.hpp"

namespace rayster::test {

namespace {

#ifdef RAYSTER_HAS_DRACO
// The square, with positions as attribute 0 and UVs as attribute 1.
std::string compressed_square(int method) {
  draco::TriangleSoupMeshBuilder builder;
  builder.Start(2);
  builder.AddAttribute(draco::GeometryAttribute::POSITION, 3, draco::DT_FLOAT32);
  builder.AddAttribute(draco::GeometryAttribute::TEX_COORD, 2, draco::DT_FLOAT32);
  const std::vector<glm::dvec3> corners = square();
  const std::vector<glm::vec3> p(corners.begin(), corners.end());
  for (draco::FaceIndex face(0); face < 2; ++face) {
    const glm::vec3* first = &p[std::size_t{3} * face.value()];
    for (const int attribute : {0, 1}) {
      builder.SetAttributeValuesForFace(attribute, face, first, first + 1, first + 2);
    }
  }
  draco::Encoder encoder;
  encoder.SetEncodingMethod(method);
  draco::EncoderBuffer buffer;
  REQUIRE(encoder.EncodeMeshToBuffer(*builder.Finalize(), &buffer).ok());
  return {buffer.data(), buffer.size()};
}
#endif

Model& compress(Model& model, const std::string& bytes) {
  model.set("/extensionsRequired", R"(["KHR_draco_mesh_compression"])");
  model.set("/P/extensions/KHR_draco_mesh_compression",
            R"({"attributes": {"POSITION": 0, "TEXCOORD_0": 1}})");
  model.set("/P/extensions/KHR_draco_mesh_compression/bufferView", model.add_view(bytes));
  return model.erase("/accessors/0/bufferView")
      .erase("/accessors/1/bufferView")
      .erase("/accessors/2/bufferView");
}

}  // namespace

TEST_SUITE_BEGIN("no GL");

#ifndef RAYSTER_HAS_DRACO

TEST_CASE("without Draco, a primitive is read from its fallback or refused") {
  Model model;
  CHECK_SAYS(compress(model, "DRACO").refusal(), "built without Draco");
  model.set("/accessors/0/bufferView", 0).set("/accessors/1/bufferView", 1);
  CHECK(difference(corners_of(model.scene()), square()) == 0);
}

#else

TEST_CASE("Draco gives back the triangles and their attributes") {
  for (const int method : {draco::MESH_SEQUENTIAL_ENCODING, draco::MESH_EDGEBREAKER_ENCODING}) {
    Model model;
    const SceneData scene = compress(model, compressed_square(method)).scene();
    const std::vector<glm::dvec3> p = corners_of(scene);
    REQUIRE(p.size() == 6);
    CHECK(glm::cross(p[1] - p[0], p[2] - p[0]) + glm::cross(p[4] - p[3], p[5] - p[3]) ==
          glm::dvec3(0, 0, 8));
    const Mesh& mesh = scene.meshes[0];
    for (std::size_t i = 0; i < 4; ++i) CHECK(mesh.uvs[0].at(i) == glm::vec2(mesh.positions.at(i)));
  }
}

TEST_CASE("Draco data that is cut short, or lacks its positions, is refused") {
  const std::string whole = compressed_square(draco::MESH_EDGEBREAKER_ENCODING);
  for (std::size_t size = 0; size < whole.size(); size += 3) {
    Model model;
    CHECK_SAYS(compress(model, whole.substr(0, size)).refusal(), "damaged Draco data");
  }
  Model model;
  compress(model, whole).set("/P/extensions/KHR_draco_mesh_compression/attributes/TEXCOORD_0", 7);
  CHECK_SAYS(model.loaded().warnings, "no TEXCOORD_0");
  CHECK(model.loaded().scene.meshes.at(0).uvs[0].empty());
  model.set("/P/extensions/KHR_draco_mesh_compression/attributes/POSITION", 7);
  CHECK_SAYS(model.refusal(), "no POSITION");
}

TEST_CASE("Draco data that claims more triangles than its accessor is refused unread") {
  // After the 11 bytes of the header, the sequential method has its count of faces, and
  // Edgebreaker has its kind and its count of vertices first. Each takes a byte here.
  const std::string huge = "\xff\xff\xff\x7f";
  for (const int method : {draco::MESH_SEQUENTIAL_ENCODING, draco::MESH_EDGEBREAKER_ENCODING}) {
    std::string bytes = compressed_square(method);
    bytes.replace(method == draco::MESH_SEQUENTIAL_ENCODING ? 11 : 13, 1, huge);
    Model model;
    CHECK_SAYS(compress(model, bytes).refusal(), "268435455 triangles");
  }
}

TEST_CASE("Draco's triangles count against the limit before any is decoded") {
  std::string bytes = compressed_square(draco::MESH_SEQUENTIAL_ENCODING);
  bytes.replace(11, 1, "\x80\x80\x04");  // 65,536 faces, which its accessor does not own up to
  Model model;
  compress(model, bytes).erase("/scenes").erase("/scene");
  for (int i = 0; i < 1600; ++i) {
    model.set("/nodes/" + std::to_string(i), R"({"mesh": 0, "scale": [1, 1, 0]})");  // not shared
  }
  CHECK_SAYS(model.refusal(), "at most 100000000 triangles");
}

#endif

TEST_SUITE_END();

}  // namespace rayster::test
