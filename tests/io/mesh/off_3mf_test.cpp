#include <doctest/doctest.h>

#include "io/mesh/mesh_samples.hpp"

namespace rayster::test {

namespace {

// The rectangle's package, after each `old` text in its model has become a fresh one.
Imported package_with(const std::map<std::string, std::string>& changes,
                      std::map<std::string, std::string> parts = {}) {
  std::string& model = parts["3D/3dmodel.model"] = three_mf_rectangle();
  for (const auto& [old, fresh] : changes) model = replace_all(model, old, fresh);
  return {"a.3mf", zipped(parts)};
}

}  // namespace

TEST_SUITE_BEGIN("no GL");

TEST_CASE("an OFF's header may be joined to its counts, spread out, or missing") {
  for (const char* header : {"OFF4 1 0", "OFF 4 1 0", "# a plate\nOFF\n# counts\n4 1 4", "4 1 0",
                             "OFF\n4 1", "OFF\n4\n1\n0", "nOFF\n3\n4 1 0", "COFF\n4 1 0"}) {
    CAPTURE(header);
    const Imported model("a.off", replace_all(off_rectangle(), "OFF\n4 1 0", header));
    CHECK(model.signed_area() == glm::dvec3(0, 0, 1));
    CHECK(model.warnings == "");
  }
  CHECK(Imported("a.off", "4OFF\n3 1 0\n0 0 0 1\n4 0 0 2\n0 1 0 1\n3 0 1 2").area() == 1);
}

TEST_CASE("an OFF's colours are bytes or floats, with or without alpha") {
  for (const char* color : {"255 0 0", "255 0 0 255", "1.0 0.0 0.0 1.0", "1 0 0"}) {
    CAPTURE(color);
    const Imported faces(
        "a.off", fmt::format("OFF\n3 2 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2 7\n3 0 2 1 {}", color));
    CHECK(faces.color(0) == glm::vec3(0.7F));
    CHECK(faces.color(1) == glm::vec3(1, 0, 0));
    CHECK(Imported("a.off",
                   fmt::format("COFF\n3 1 0\n0 0 0 {0}\n1 0 0 {0}\n0 1 0 {0}\n3 0 1 2", color))
              .color(0) == glm::vec3(1, 0, 0));
  }
}

TEST_CASE("a binary OFF is read, and refused if it is cut or names no vertex") {
  const std::string bytes = binary_off_rectangle();
  const Imported model("a.off", bytes);
  CHECK(model.warnings == "");
  CHECK(model.signed_area() == glm::dvec3(0, 0, 1));
  CHECK(model.color(1) == glm::vec3(1, 0, 0));
  for (std::size_t size = 0; size < bytes.size(); ++size) {
    CHECK(Imported("a.off", bytes.substr(0, size)).unless_refused("a.off") == "");
  }
  constexpr std::endian order = std::endian::big;
  const auto refusal = [&](const std::string& old, const std::string& fresh, const char* words) {
    return Imported("a.off", replace_all(bytes, old, fresh)).unless_refused(words);
  };
  CHECK(refusal(number_bytes(order, 2, 3), number_bytes(order, 2, -1),
                "face 1: it uses vertex -1") == "");
  CHECK(refusal(number_bytes(order, 4, 1), number_bytes(order, 4, -1), "more than the limit") ==
        "");
  CHECK(refusal(number_bytes(order, 0.5F), number_bytes(order, 1e30F), "vertex 3: a value") == "");
}

TEST_CASE("a bad OFF is refused with its line") {
  const auto refusal = [](const char* old, const char* fresh, const char* words) {
    return Imported("a.off", replace_all(off_rectangle(), old, fresh)).unless_refused(words);
  };
  CHECK(refusal("2 3\n", "2 4\n", "a.off: line 7: a face uses vertex 4") == "");
  CHECK(refusal("2 3\n", "2 -1\n", "line 7: expected a vertex's index") == "");
  CHECK(refusal("4 0 1", "4000000000 0 1", "but the file ends") == "");
  CHECK(refusal("2 0.5 0", "2 nan 0", "line 5: a value is not a number") == "");
  CHECK(refusal("4 1 0", "4 2 0", "ends early, before face 2 of 2") == "");
  CHECK(refusal("4 1 0", "4 2000000000 0", "more than the limit") == "");
  CHECK(refusal("OFF", "ply", "expected \"OFF\"") == "");
}

TEST_CASE("a 3MF's items place objects and their components, from any part") {
  const std::string assembly = R"(<model><resources><object id="1" name="pair"><components>
<component p:path="/3D/Objects/plate.model" objectid="1"/>
<component p:path="/3D/Objects/plate.model" objectid="1" transform="0 1 0 -1 0 0 0 0 1 0 0 3"/>
</components></object></resources><build>
<item objectid="1" transform="1 0 0 0 1 0 0 0 1 4500000.25 0 0"/><item objectid="1"/></build></model>)";
  const Imported model(
      "a.3mf",
      zipped({{"_rels/.rels", R"(<Relationships><Relationship Target="/3d/Main.model"
Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/></Relationships>)"},
              {"3D/main.model", assembly},
              {"3D/Objects/plate.model", replace_all(three_mf_rectangle(), "milli", "centi")}}));
  REQUIRE(model.error == "");
  CHECK(model.scene.meshes.size() == 1);
  CHECK(model.scene.object_names == std::vector<std::string>{"pair", "pair"});
  CHECK(model.scene.instances.at(1).id == 1);
  CHECK(model.scene.instances.at(2).id == 2);
  CHECK(model.corners().at(2) == glm::dvec3(4500020.25, 5, 0));
  CHECK(model.corners().at(8) == glm::dvec3(4499995.25, 20, 3));
}

TEST_CASE("a 3MF's triangles have base materials, colours, mixtures and textures") {
  const auto painted = [](const std::string& properties) {
    return package_with({{"<resources>", R"(<resources>
<basematerials id="2"><base name="a" displaycolor="#0000FF"/><base displaycolor="#ff000080"/>
</basematerials><m:colorgroup id="3"><m:color color="#000000"/><m:color color="#00FF00"/>
</m:colorgroup><m:texture2d id="4" path="/3D/a.png" tilestyleu="clamp"/>
<m:texture2dgroup id="5" texid="4"><m:tex2coord u="0.5" v="0.25"/></m:texture2dgroup>
<m:compositematerials id="6" matid="2" matindices="0 1"><m:composite values="0.1 0.3"/>
</m:compositematerials><m:multiproperties id="7" pids="2 3"><m:multi pindices="0 1"/>
</m:multiproperties>)"},
                         {"name=\"plate\"", R"(pid="2" pindex="0")"},
                         {"v3=\"3\"", "v3=\"3\" " + properties}},
                        {{"3D/a.png", png_row({Rgba8(7)})}});
  };
  CHECK(painted(R"(p1="1")").color(1) == glm::vec3(1, 0, 0));
  const Imported shaded = painted(R"(pid="3" p1="1" p2="0" p3="0")");
  CHECK(shaded.warnings == "");
  CHECK(shaded.color(0) == glm::vec3(0, 0, 1));
  CHECK(shaded.color(1) == glm::vec3(0, 1, 0));
  CHECK(painted(R"(pid="6" p1="0")").color(1) == glm::vec3(0.75, 0, 0.25));
  CHECK(painted(R"(pid="7" p1="0")").color(1) == glm::vec3(0, 1, 0));
  const SceneData textured = painted(R"(pid="5" p1="0")").scene;
  const Mesh& mesh = textured.meshes.at(0);
  CHECK(mesh.uvs[0].at(mesh.triangles[1].z) == glm::vec2(0.5, 0.75));
  CHECK(textured.images.at(0).pixels == std::vector{Rgba8(7)});
  CHECK(painted(R"(pid="3" p1="2")").unless_warned("material values") == "");
}

TEST_CASE("a bad 3MF is refused with its place") {
  const auto refusal = [](const char* old, const char* fresh, const char* words) {
    return package_with({{old, fresh}}).unless_refused(words);
  };
  CHECK(refusal("v3=\"3\"", "v3=\"4\"", "a.3mf: object \"1\": triangle 2: it uses vertex") == "");
  CHECK(refusal("x=\"2\" y=\"0\"", "x=\"nan\" y=\"0\"", "vertex 1: a value is not") == "");
  CHECK(refusal("objectid=\"1\"", "objectid=\"9\"", "object \"9\" is not there") == "");
  CHECK(refusal("<item", "<item transform=\"1 0 0\"", "has 3 numbers") == "");
  CHECK(refusal("</mesh>", "</mesh><components><component objectid=\"1\"/></components>",
                "cycle") == "");
  CHECK(refusal("</build>", "", "/3D/3dmodel.model: byte") == "");
  CHECK(refusal("millimeter", "cubit", "not a unit") == "");
  CHECK(refusal("<item", "<other", "no faces") == "");
  const std::string bytes = zipped({{"3D/3dmodel.model", three_mf_rectangle()}});
  for (std::size_t size = 0; size < bytes.size(); size += 23) {
    CHECK(Imported("a.3mf", bytes.substr(0, size)).unless_refused("a.3mf") == "");
  }
}

TEST_SUITE_END();

}  // namespace rayster::test
