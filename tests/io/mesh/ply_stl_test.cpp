#include <doctest/doctest.h>

#include "io/mesh/mesh_samples.hpp"

namespace rayster::test {

TEST_SUITE_BEGIN("no GL");

TEST_CASE("PLY gives the same coloured mesh from text and both byte orders") {
  for (const std::string& bytes : {text_ply_rectangle(), binary_ply_rectangle(std::endian::little),
                                   binary_ply_rectangle(std::endian::big)}) {
    const Imported model("a.ply", bytes);
    CHECK(model.warnings == "");
    CHECK(model.signed_area() == glm::dvec3(0, 0, 1));
    const std::vector<glm::vec4>& colors = model.scene.meshes.at(0).colors;
    CHECK(colors.at(0).g == doctest::Approx(0.215861));  // sRGB 128
    CHECK(colors.at(1).b == doctest::Approx(1));
    CHECK(model.material().base_color == glm::vec3(1));
  }
}

TEST_CASE("PLY has strips, normals, face colours, textures and elements of its own") {
  const auto ply = [](const std::string& header, const std::string& rows) {
    return Imported("a.ply",
                    "ply\nformat ascii 1.0\nelement camera 1\nproperty list uchar float view\n"
                    "element vertex 4\nproperty float x\nproperty float y\nproperty float z\n"
                    "property float nx\nproperty float ny\nproperty float nz\n"
                    "property float confidence\n" +
                        header +
                        "end_header\n2 7 7\n0 0 0 2 0 0 nan\n1 0 0 2 0 0 1\n0 1 0 2 0 0 1\n"
                        "1 1 0 2 0 0 1\n" +
                        rows,
                    {{"skin.png", png_row({Rgba8(7)})}});
  };
  const Imported strip =
      ply("element tristrips 1\nproperty list int int vertex_indices\n", "8 0 1 2 3 -1 0 1 2\n");
  CHECK(strip.signed_area() == glm::dvec3(0, 0, 1.5));
  CHECK(strip.scene.meshes.at(0).normals.at(0) == glm::vec3(1, 0, 0));

  const std::string faces = "element face 2\nproperty list uchar int vertex_index\n";
  const Mesh painted =
      ply(faces + "property uchar red\nproperty uchar green\nproperty uchar blue\n",
          "3 0 1 2 255 0 0\n3 2 1 3 0 255 0\n")
          .scene.meshes.at(0);
  CHECK(painted.colors.at(painted.triangles[0].y).g == 0);
  CHECK(painted.colors.at(painted.triangles[1].y).r == 0);

  const Imported textured =
      ply(faces + "property list uchar float texcoord\ncomment TextureFile skin.png\n",
          "3 0 1 2 6 0.5 0.25 1 0 0 1\n3 2 1 3 0\n");
  CHECK(textured.scene.meshes.at(0).uvs[0].at(0) == glm::vec2(0.5, 0.75));
  CHECK(textured.material().texture(TextureSlot::base_color).has_value());
}

TEST_CASE("a PLY's colours have one range, and those of faces leave it smooth") {
  // A shallow roof, whose ridge runs from the first vertex to the second.
  const Mesh roof =
      Imported("a.ply",
               "ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\n"
               "property float y\nproperty float z\nelement face 2\nproperty list uchar int "
               "vertex_index\n"
               "property float red\nproperty float green\nproperty float blue\nend_header\n"
               "0 0 1\n0 9 1\n-9 0 0\n9 0 0\n3 0 1 2 1 1 1\n3 0 3 1 255 255 255\n")
          .scene.meshes.at(0);
  CHECK(roof.colors.at(roof.triangles[0].x).r == doctest::Approx(1 / 255.0 / 12.92));
  CHECK(roof.colors.at(roof.triangles[1].x).r == doctest::Approx(1));
  CHECK(roof.normals.at(roof.triangles[0].x).z == doctest::Approx(1));
}

TEST_CASE("a binary PLY's header is text like any other") {
  const std::string bytes =
      replace_all(binary_ply_rectangle(std::endian::little), "ply\n",
                  "ply\ncomment before end_header\ncomment TextureFile gr\xfcn.png\n");
  const Imported model("a.ply", bytes);
  CHECK(model.signed_area() == glm::dvec3(0, 0, 1));
  CHECK(model.scene.materials.at(0).name == "grün.png");
}

TEST_CASE("a bad PLY is refused with its place") {
  const auto refusal = [](const char* old, const char* fresh, const char* words) {
    return Imported("a.ply", replace_all(text_ply_rectangle(), old, fresh)).unless_refused(words);
  };
  CHECK(refusal("4 0 1 2 3", "4 0 1 2 4", "line 18: face 1 of 1: it uses vertex 4") == "");
  CHECK(refusal("4 0 1 2 3", "4 0 1 2 -1", "it uses vertex -1") == "");
  CHECK(refusal("4 0 1 2 3", "4000000000 0", "cannot hold a list") == "");
  CHECK(refusal("2 0.5 0", "2 nan 0", "line 16: vertex 3 of 4: a value is not a number") == "");
  CHECK(refusal("vertex 4", "vertex 100000000", "the file has room for") == "");
  CHECK(refusal("vertex 4", "vertex 5", "fewer values") == "");
  CHECK(refusal("face 1", "face 2", "ends early") == "");
  CHECK(refusal("face 1", "face 0", "point clouds are not drawn") == "");
  CHECK(refusal("float x", "real x", "line 5: expected a type") == "");
  CHECK(refusal("vertex_indices", "corners", "no vertex_indices") == "");
  CHECK(refusal("float x", "float w", "no x, y and z") == "");
}

TEST_CASE("STL is told by its contents, and each solid has an id") {
  const Imported binary("a.stl", binary_stl_rectangle());
  CHECK(binary.signed_area() == glm::dvec3(0, 0, 1));
  CHECK(binary.corners() == Imported("a.stl", text_stl_rectangle()).corners());

  const std::string shouted = replace_all(text_stl_rectangle(), "vertex", "VERTEX");
  const Imported two(
      "a.stl", text_stl_rectangle() + "solid\nendsolid\n" + replace_all(shouted, "plate", "lid 2"));
  CHECK(two.scene.object_names == std::vector<std::string>{"plate", "lid 2"});
  CHECK(two.area() == 2);
}

TEST_CASE("PLY has integers of 64 bits") {
  for (const std::endian order : {std::endian::little, std::endian::big}) {
    const std::string whole = binary_ply_rectangle(order);
    const std::string bytes =
        replace_all(whole.substr(0, whole.size() - 17), "uchar int ", "uint64 int64 ") +
        number_bytes<std::uint64_t, std::int64_t, std::int64_t, std::int64_t>(order, 3, 0, 1, 2);
    CHECK(Imported("a.ply", bytes).signed_area() == glm::dvec3(0, 0, 0.5));
  }
}

TEST_CASE("a binary STL's colours follow Magics, VisCAM or MeshLab") {
  using Pair = std::array<glm::vec3, 2>;
  const auto colors = [](const std::string& header, std::uint16_t first, std::uint16_t second) {
    std::string bytes = binary_stl_rectangle().replace(0, header.size(), header);
    bytes.replace(84 + 48, 2, number_bytes(std::endian::little, first));
    bytes.replace(84 + 98, 2, number_bytes(std::endian::little, second));
    const Imported model("a.stl", bytes);
    return Pair{model.color(0), model.color(1)};
  };
  const glm::vec3 red(1, 0, 0), green(0, 1, 0), blue(0, 0, 1), grey(0.7F);
  const std::string magics("part COLOR=\0\xff\0\xff", 15);
  CHECK(colors(magics, 0x001f, 0x8000) == Pair{red, green});
  CHECK(colors(magics, 0, 0) == Pair{green, green});
  CHECK(colors("", 0x801f, 0x001f) == Pair{blue, grey});
  CHECK(colors("", 0x2020, 0x2020) == Pair{grey, grey});
  CHECK(colors("COLOR=\x7f\x7f\x7f MATERIAL=", 0x801f, 0xfc00) == Pair{red, blue});
}

TEST_CASE("a bad STL is refused with its place") {
  const auto patched = [](std::size_t at, auto number) {
    const std::string bytes = number_bytes(std::endian::little, number);
    return Imported("a.stl", binary_stl_rectangle().replace(at, bytes.size(), bytes));
  };
  CHECK(patched(80, 0xffffffff).unless_refused("counts 4294967295 triangles") == "");
  CHECK(patched(84 + 50 + 12, NAN).unless_refused("triangle 2: a coordinate is not") == "");
  CHECK(Imported("a.stl", replace_all(text_stl_rectangle(), "2 0 0", "2 inf 0"))
            .unless_refused("a.stl: line 5") == "");
}

TEST_CASE("a PLY or STL file that is cut short within a row or a facet is refused") {
  const std::string stl = text_stl_rectangle(), ply = text_ply_rectangle();
  const Folder folder;
  for (const auto& [name, bytes] :
       std::multimap<std::string, std::string>{{"a.ply", ply.substr(0, ply.size() - 1)},
                                               {"a.ply", binary_ply_rectangle(std::endian::little)},
                                               {"a.stl", stl.substr(0, stl.find("endfacet") + 8)},
                                               {"a.stl", binary_stl_rectangle()}}) {
    for (std::size_t size = 0; size < bytes.size(); ++size) {
      CAPTURE(size);
      CHECK(Imported(folder.write(name, bytes.substr(0, size))).unless_refused(name) == "");
    }
  }
}

TEST_SUITE_END();

}  // namespace rayster::test
