// Sound geometry loads, whatever has happened to its appearance, and shows the right colour.
#include <doctest/doctest.h>

#include "fuzz/promises.hpp"
#include "io/mesh/mesh_samples.hpp"

namespace rayster::test {

namespace {

// Each row is x y z, a normal, a colour and a UV, in floats. The last is one that no face uses.
using Rows = std::array<std::array<std::string, 4>, 5>;

Rows painted_rows(const std::string& color) {
  Rows rows;
  const std::array positions{"0 0 0", "2 0 0", "2 0.5 0", "0 0.5 0", "9 9 9"};
  for (std::size_t i = 0; i < rows.size(); ++i) rows[i] = {positions[i], "0 0 1", color, "0.5 1"};
  return rows;
}

// The rectangle in each format that has all of those. `face` follows each face's indices in PLY and
// OFF, and in all but OFF a `texture` may be named.
std::vector<Imported> in_each_format(const Rows& rows, const std::string& face = "",
                                     const std::string& texture = "") {
  std::string obj = texture.empty() ? "" : "mtllib a.mtl\nusemtl m\n", table;
  for (const auto& [position, normal, color, uv] : rows) {
    obj += fmt::format("v {} {}\nvn {}\nvt {}\n", position, color, normal, uv);
    table += fmt::format("{} {} {} {}\n", position, normal, color, uv);
  }
  table += fmt::format("3 0 1 2 {0}\n3 0 2 3 {0}\n", face);
  std::string ply = "ply\nformat ascii 1.0\nelement vertex 5\n";
  for (const char* name : {"x", "y", "z", "nx", "ny", "nz", "red", "green", "blue", "s", "t"}) {
    ply += fmt::format("property float {}\n", name);
  }
  ply += "element face 2\nproperty list uchar int vertex_indices\n";
  if (!face.empty()) ply += "property uchar red\nproperty uchar green\nproperty uchar blue\n";
  if (!texture.empty()) ply += "comment TextureFile " + texture + "\n";
  const std::map<std::string, std::string> others{{"a.mtl", "newmtl m\nmap_Kd " + texture},
                                                  {"there.png", png_row({Rgba8(7)})}};
  std::vector<Imported> models{{"a.ply", ply + "end_header\n" + table, others}};
  if (face.empty()) {
    models.emplace_back("a.obj", obj + "f 1/1/1 2/2/2 3/3/3\nf 1/1/1 3/3/3 4/4/4\n", others);
  }
  if (texture.empty()) models.emplace_back("a.off", "STCNOFF\n5 2 0\n" + table);
  return models;
}

const glm::vec3 pure_red(1, 0, 0);

}  // namespace

TEST_SUITE_BEGIN("no GL");

TEST_CASE("NaN in a normal, a colour, a UV and an unused vertex makes one warning in all") {
  for (const std::string nan : {"nan", "-nan(ind)", "1.#QNAN", "-1.#IND00", "Inf", "1e999"}) {
    CAPTURE(nan);
    Rows rows = painted_rows("1 0 0");
    rows[0] = {"0 0 0", "0 0 " + nan, nan + " 0 0", nan + " 1"};
    rows[4][0] = "0 0 " + nan;
    for (const Imported& model : in_each_format(rows)) {
      for (const char* words : {"normals", "UVs", "colours", "no face uses"}) {
        CHECK(model.unless_warned(words) == "");
      }
      check_promises(model.scene);
      CHECK(model.area() == 1);
      CHECK(model.color(0) == pure_red);
      const Mesh& mesh = model.scene.meshes.at(0);
      CHECK(mesh.normals.at(0) == glm::vec3(0, 0, 1));
      CHECK(mesh.uvs[0].at(0) == glm::vec2(0.5, 0));
    }
    rows[2][0] = rows[4][0];
    for (const Imported& model : in_each_format(rows)) CHECK(model.unless_refused("number") == "");
  }
}

TEST_CASE("a few bright colours are clamped, and do not turn the rest into bytes") {
  for (const char* bright : {"2 0 0", "2.5 0 0", "300 0 0"}) {
    Rows rows = painted_rows("1 0 0");
    rows[1][2] = bright;
    for (const Imported& model : in_each_format(rows)) {
      CHECK(model.unless_warned("clamped") == "");
      CHECK(model.color(0) == pure_red);
    }
  }
  for (const Imported& model : in_each_format(painted_rows("3.5 0 0"))) {
    CHECK(model.color(0) == pure_red);
  }
  for (const Imported& model : in_each_format(painted_rows("5 0 0"))) {
    CHECK(model.color(0).r == 0.0015F);  // 5 / 255 / 12.92
  }
}

TEST_CASE("a texture replaces vertex colours, which stand in if it is missing") {
  for (const Imported& model : in_each_format(painted_rows("1 0 0"), "", "there.png")) {
    CHECK(model.color(0) == glm::vec3(1));
  }
  for (const Imported& model : in_each_format(painted_rows("1 0 0"), "", "gone.png")) {
    CHECK(model.color(0) == pure_red);
  }
  const Imported partly(
      "a.obj",
      "mtllib a.mtl\nv 0 0 0 1 0 0\nv 1 0 0 1 0 0\nv 0 1 0 1 0 0\nv -1 0 0 1 0 0\n"
      "f 1 2 3\nusemtl m\nf 1 3 4\n",
      {{"a.mtl", "newmtl m\nmap_Kd a.png"}, {"a.png", png_row({Rgba8(7)})}});
  CHECK(partly.color(0) == pure_red);
  CHECK(partly.color(1) == glm::vec3(1));
}

TEST_CASE("one grey on every vertex gives way to the colours of faces and materials") {
  for (const Imported& model : in_each_format(painted_rows("0.75 0.75 0.75"), "255 0 0")) {
    CHECK(model.color(1) == pure_red);
  }
  for (const Imported& model : in_each_format(painted_rows("1 0 0"), "192 192 192")) {
    CHECK(model.color(1) == pure_red);
  }
  const std::string grey = replace_all(obj_rectangle(), " 0\n", " 0 0.75 0.75 0.75\n");
  CHECK(Imported("a.obj", "mtllib a.mtl\nusemtl m\n" + grey, {{"a.mtl", "newmtl m\nKd 1 0 0"}})
            .color(0) == pure_red);
}

TEST_CASE("an OBJ's indices of normals and UVs may lead nowhere") {
  for (const char* face : {"f 1//1 2//2 3//3", "f 1/1 2/2 3/3", "f 1/0/0 2/0/0 3/0/0",
                           "vn 0 0 1\nf 1//1 2//1 3//-7", "vn 0 0\nvt\nf 1/1/1 2/1/1 3/1/1"}) {
    const Imported model("a.obj", obj_rectangle() + face);
    CHECK(model.unless_warned("damaged or missing") == "");
    CHECK(model.area() == 1.5);
  }
}

TEST_CASE("a face of two corners is passed over") {
  const std::string line = "facet normal 0 0 0\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nendloop\n";
  for (const Imported& model :
       {Imported("a.obj", obj_rectangle() + "f 1 2\n"),
        Imported("a.off", replace_all(off_rectangle(), "4 1 0", "4 2 0") + "2 0 1\n"),
        Imported("a.ply", replace_all(text_ply_rectangle(), "face 1", "face 2") + "2 0 1\n"),
        Imported("a.stl",
                 replace_all(text_stl_rectangle(), "endsolid", line + "endfacet\nendsolid"))}) {
    CHECK(model.unless_warned("points and lines are not drawn") == "");
    CHECK(model.area() == 1);
  }
}

TEST_CASE("a text STL may end after any whole facet") {
  const std::string text = text_stl_rectangle();
  const Imported model("a.stl", text.substr(0, text.find("endsolid")));
  CHECK(model.unless_warned("no \"endsolid\"") == "");
  CHECK(model.area() == 1);
}

TEST_CASE("triangles keep the file's order and corners, degenerate ones too") {
  const std::vector<glm::dvec3> expected{{0, 1, 0}, {0, 0, 0}, {1, 0, 0}, {1, 0, 0}, {1, 0, 0},
                                         {0, 0, 0}, {1, 0, 0}, {0, 0, 0}, {0, 1, 0}};
  const std::string rows = "0 0 0\n1 0 0\n0 1 0\n3 2 0 1\n3 1 1 0\n3 1 0 2\n";
  CHECK(Imported("a.off", "OFF\n3 3 0\n" + rows).corners() == expected);
  CHECK(
      Imported("a.ply",
               "ply\nformat ascii 1.0\nelement vertex 3\nproperty int x\nproperty int y\n"
               "property int z\nelement face 3\nproperty list int int vertex_index\nend_header\n" +
                   rows)
          .corners() == expected);
  CHECK(
      Imported("a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 3 1 2\nusemtl b\nf 2 2 1\nusemtl a\nf 2 1 3")
          .corners() == expected);
}

TEST_CASE("an OBJ's index of a UV or a normal may be no number at all") {
  const Imported model("a.obj",
                       "v 0 0 0\nv 2 0 0\nv 0 1 0\nvt 0 0\nf 1/nan 2/1 3/99999999999999999999");
  CHECK(model.unless_warned("line 5: UVs") == "");
  CHECK(model.area() == 1);
}

TEST_CASE("a PLY's colours of 16 bits may hold bytes") {
  const auto color = [](const char* red, bool on_faces) {
    const std::string columns =
        "property ushort red\nproperty ushort green\nproperty ushort blue\n";
    const std::string values = fmt::format(" {} 0 0", red);
    return Imported("a.ply",
                    fmt::format("ply\nformat ascii 1.0\nelement vertex 3\nproperty float x\n"
                                "property float y\nproperty float z\n{0}element face 1\n"
                                "property list uchar int vertex_indices\n{1}end_header\n"
                                "0 0 0{2}\n1 0 0{2}\n0 1 0{2}\n3 0 1 2{3}\n",
                                on_faces ? "" : columns, on_faces ? columns : "",
                                on_faces ? "" : values, on_faces ? values : ""))
        .color(0);
  };
  for (const bool on_faces : {false, true}) {
    CHECK(color("255", on_faces) == glm::vec3(1, 0, 0));
    CHECK(color("65535", on_faces) == glm::vec3(1, 0, 0));
    CHECK(color("256", on_faces).r < 0.001);
  }
}

TEST_SUITE_END();

}  // namespace rayster::test
