#include <unistd.h>

#include <csignal>
#include <future>

#include <doctest/doctest.h>

#include "io/mesh/mesh_samples.hpp"
#include "support/shell.hpp"

namespace rayster::test {

namespace {

// Both files are in centimetres with +Z up. Each has a rectangle of 200 x 50 that faces up, on a
// node 300 above the origin and on a child of that, 100 higher still.
const std::string collada_shelves = R"(<?xml version="1.0" encoding="ISO-8859-1"?>
<COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1">
<asset><unit meter="0.01"/><up_axis>Z_UP</up_axis></asset>
<library_images><image id="i"><init_from>maps/oak%201.png</init_from></image></library_images>
<library_effects><effect id="e"><profile_COMMON><technique sid="t"><phong>
<diffuse><texture texture="i" texcoord="uv"/></diffuse>
<emission><color> 0.5 0.25 0 1</color></emission>
</phong></technique></profile_COMMON></effect></library_effects>
<library_materials><material id="m"><instance_effect url="#e"/></material></library_materials>
<library_geometries><geometry id="g"><mesh>
<source id="p"><float_array id="pa" count="12">0 0 0 200 0 0 200 50 0 0 50 0</float_array>
<technique_common><accessor source="#pa" count="4" stride="3">
<param name="X"/><param name="Y"/><param name="Z"/></accessor></technique_common></source>
<source id="u"><float_array id="ua" count="2">1 0.25</float_array>
<technique_common><accessor source="#ua" count="1" stride="2">
<param name="S"/><param name="T"/></accessor></technique_common></source>
<vertices id="v"><input semantic="POSITION" source="#p"/></vertices>
<polylist count="1" material="s"><input semantic="VERTEX" source="#v" offset="0"/>
<input semantic="TEXCOORD" source="#u" offset="1"/>
<vcount>4</vcount><p>0 0 1 0 2 0 3 0</p></polylist>
</mesh></geometry></library_geometries>
<library_visual_scenes><visual_scene id="w">
<node id="n" name="lower"><translate>0 0 300</translate>
<instance_geometry url="#g"><bind_material><technique_common>
<instance_material symbol="s" target="#m"/></technique_common></bind_material></instance_geometry>
<node name="upper"><translate>0 0 100</translate><scale>1 1 1</scale>
<instance_geometry url="#g"><bind_material><technique_common>
<instance_material symbol="s" target="#m"/></technique_common></bind_material></instance_geometry>
</node></node></visual_scene></library_visual_scenes>
<scene><instance_visual_scene url="#w"/></scene></COLLADA>
)";

const std::string fbx_shelves = R"(; FBX 7.4.0 project file
FBXHeaderExtension: {
FBXVersion: 7400
}
GlobalSettings: {
Properties70: {
P: "UpAxis", "int", "", "",2
P: "FrontAxis", "int", "", "",1
P: "FrontAxisSign", "int", "", "",-1
P: "CoordAxis", "int", "", "",0
P: "UnitScaleFactor", "double", "", "",1
}
}
Objects: {
Geometry: 1, "Geometry::board", "Mesh" {
Vertices: *12 {
a: 0,0,0,200,0,0,200,50,0,0,50,0
}
PolygonVertexIndex: *4 {
a: 0,1,2,-4
}
LayerElementUV: 0 {
MappingInformationType: "ByPolygonVertex"
ReferenceInformationType: "Direct"
UV: *8 {
a: 1,0.25,1,0.25,1,0.25,1,0.25
}
}
LayerElementMaterial: 0 {
MappingInformationType: "AllSame"
ReferenceInformationType: "IndexToDirect"
Materials: *1 {
a: 0
}
}
Layer: 0 {
LayerElement: {
Type: "LayerElementUV"
TypedIndex: 0
}
LayerElement: {
Type: "LayerElementMaterial"
TypedIndex: 0
}
}
}
Model: 2, "Model::lower", "Mesh" {
Properties70: {
P: "Lcl Translation", "Lcl Translation", "", "A",0,0,250
P: "GeometricTranslation", "Vector3D", "", "",0,0,50
}
}
Model: 3, "Model::upper", "Mesh" {
Properties70: {
P: "Lcl Translation", "Lcl Translation", "", "A",0,0,150
}
}
Material: 4, "Material::oak", "" {
ShadingModel: "phong"
Properties70: {
P: "DiffuseColor", "Color", "", "A",0.1,0.1,0.1
P: "EmissiveColor", "Color", "", "A", 0.5,0.25,0
}
}
Texture: 5, "Texture::grain", "" {
RelativeFilename: "Maps\oak 1.png"
}
}
Connections: {
C: "OO",2,0
C: "OO",3,2
C: "OO",1,2
C: "OO",1,3
C: "OO",4,2
C: "OO",4,3
C: "OP",5,4,"DiffuseColor"
}
)";

Imported shelves(const std::string& name, const std::string& text) {
  return {name, text, {{"maps/oak 1.png", png_row({Rgba8(7)})}}};
}

void check_shelves(const Imported& model) {
  REQUIRE(model.error == "");
  CHECK(model.warnings == "");
  // Assimp holds the unit as a float, and no coordinate is over 4.
  const double tolerance = 4 * 0x1p-23;
  CHECK(glm::distance(bounds(model.scene).low, {0, 3, -0.5}) < tolerance);
  CHECK(glm::distance(bounds(model.scene).high, {2, 4, 0}) < tolerance);
  CHECK(glm::distance(model.signed_area(), {0, 2, 0}) < tolerance);
  CHECK(model.scene.object_names == std::vector<std::string>{"lower", "upper"});
  CHECK(model.scene.instances.at(1).id == 2);
  CHECK(model.scene.meshes.size() == 1);
  CHECK(model.scene.meshes[0].uvs[0].at(0) == glm::vec2(1, 0.75));
  CHECK(model.material().base_color == glm::vec3(1));
  CHECK(model.material().emission == glm::vec3(0.5, 0.25, 0));
  CHECK(model.scene.images.at(0).pixels == std::vector{Rgba8(7)});
}

}  // namespace

TEST_SUITE_BEGIN("no GL");

TEST_CASE("FBX and Collada come in metres with +Y up, however they were saved") {
  for (const auto& [name, text] :
       std::map<std::string, std::string>{{"a.DAE", collada_shelves}, {"a.FBX", fbx_shelves}}) {
    check_shelves(shelves(name, text));
    for (const auto& [how, bytes] : as_people_save(text)) {
      if (how == "tabs") continue;  // they would replace the spaces in names
      const std::string what = fmt::format("{} with {}", name, how);
      CAPTURE(what);
      check_shelves(shelves(name, bytes));
    }
    CHECK(shelves(name, replace_all(text, "lower", "\xe9tag\xe8re")).scene.object_names.at(0) ==
          "étagère");
  }
}

TEST_CASE("a node that is scaled to nothing is hidden") {
  const std::string text = replace_all(collada_shelves, "<scale>1 1 1", "<scale>0 0 0");
  CHECK(shelves("a.dae", text).scene.instances.size() == 1);
}

TEST_CASE("a node that has lost an axis is drawn flat") {
  const Imported model = shelves("a.dae", replace_all(collada_shelves, "<scale>1 1 1",
                                                      "<rotate>0 0 1 30</rotate><scale>2 1 0"));
  CHECK(model.unless_warned("a singular transform") == "");
  CHECK(model.area() == doctest::Approx(3));
  CHECK(glm::determinant(model.scene.instances.at(1).world_from_object) == 1);
}

TEST_CASE("NaN in an FBX's or a Collada file's UVs or materials is one warning") {
  for (const char* nan : {"nan", "-nan(ind)", "1.#QNAN0"}) {
    CAPTURE(nan);
    const auto spoil = [&](const std::string& text) {
      return replace_all(text, "0.25", nan);  // the emission's green, and every v
    };
    for (const Imported& model :
         {shelves("a.dae", spoil(collada_shelves)), shelves("a.fbx", spoil(fbx_shelves))}) {
      CHECK(model.unless_warned("UVs that are damaged or missing are left out; material") == "");
      CHECK(model.area() == doctest::Approx(2));
      CHECK(model.material().emission == glm::vec3(0));
    }
  }
}

TEST_CASE("a Collada file's index that leads nowhere costs only that attribute of that corner") {
  const auto check = [](const std::string& old, const std::string& fresh, const char* words) {
    CAPTURE(fresh);
    const Imported model = shelves("a.dae", replace_all(collada_shelves, old, fresh));
    REQUIRE(model.unless_warned(words) == "");
    CHECK(model.area() == doctest::Approx(2));
    CHECK(std::ranges::count(model.scene.meshes.at(0).uvs[0], glm::vec2(1, 0.75)) ==
          std::ssize(model.scene.meshes[0].positions));
  };
  check("3 0</p>", "3 7</p>", "UVs that are damaged");
  check("<vcount>", R"(<input semantic="NORMAL" source="#no" offset="1"/><vcount>)", "normals");
  check("</vertices>", R"(<input semantic="NORMAL" source="#u"/></vertices>)", "normals");
  // This one shares the vertices' indices.
  check("<vcount>", R"(<input semantic="COLOR" source="#u" offset="0"/><vcount>)", "colours");
  check(" 0.5 0.25 0 1", "orange", "material values");
}

TEST_CASE("an FBX's damaged layer costs only that layer") {
  const std::string normals = R"(LayerElementNormal: 0 {
MappingInformationType: "ByPolygonVertex"
ReferenceInformationType: "IndexToDirect"
Normals: *3 {
a: 0,0,1
}
NormalsIndex: *4 {
a: 0,0,0,7
}
}
Layer: 0 {
LayerElement: {
Type: "LayerElementNormal"
TypedIndex: 0
}
)";
  const std::string text = replace_all(fbx_shelves, "Layer: 0 {\n", normals);
  const Imported model = shelves("a.fbx", text);
  REQUIRE(model.unless_warned("normals that are damaged") == "");
  CHECK(model.scene.meshes.at(0).uvs[0].at(0) == glm::vec2(1, 0.75));
  const Imported worse = shelves("a.fbx", replace_all(text, "*1 {\na: 0", "*1 {\na: nan"));
  CHECK(worse.unless_warned("made anew; material values") == "");
  CHECK(worse.area() == doctest::Approx(2));
}

TEST_CASE("an FBX's faces keep their order, whatever their materials") {
  std::string text = fbx_shelves;
  for (const auto& [old, fresh] : std::map<std::string, std::string>{
           {"*4 {\na: 0,1,2,-4", "*9 {\na: 0,1,-3,1,2,-4,2,3,-1"},
           {"AllSame", "ByPolygon"},
           {"*1 {\na: 0", "*3 {\na: 1,0,1"},
           {"Texture: 5", "Material: 6, \"Material::ash\", \"\" {\n}\nTexture: 5"},
           {"C: \"OP\"", "C: \"OO\",6,2\nC: \"OO\",6,3\nC: \"OP\""}}) {
    text = replace_all(text, old, fresh);
  }
  const Imported model = shelves("a.fbx", text);
  REQUIRE(model.scene.meshes.size() == 1);
  CHECK(model.scene.instances.size() == 2);
  const Mesh& mesh = model.scene.meshes[0];
  const glm::vec3 first_corners[] = {{0, 0, 0}, {200, 0, 0}, {200, 50, 0}};
  for (std::size_t i = 0; i < 3; ++i) {
    CHECK(mesh.positions[mesh.triangles.at(i).x] == first_corners[i]);
    CHECK(model.scene.materials[mesh.materials[i]].name == (i == 1 ? "oak" : "ash"));
  }
}

TEST_CASE("a Collada mesh with no material does not get another's") {
  const Imported model =
      shelves("a.dae", replace_all(collada_shelves, "</node></node>",
                                   "</node></node><node><instance_geometry url=\"#g\"/></node>"));
  CHECK(model.material(0).emission == glm::vec3(0.5, 0.25, 0));
  CHECK(model.material(2).emission == glm::vec3(0));
  CHECK(shelves("a.dae", collada_shelves).scene.materials.size() == 1);
}

TEST_CASE("an FBX's vertex colours replace its diffuse colour, unless they are one grey") {
  const auto color = [](const std::string& values) {
    std::string text = replace_all(fbx_shelves, "C: \"OP\",5,4,\"DiffuseColor\"\n", "");
    text = replace_all(replace_all(text, "LayerElementUV", "LayerElementColor"), "UV: *8",
                       "Colors: *16");
    const std::string all = fmt::format("{0},1,{0},1,{0},1,{0},1", values);
    return Imported("a.fbx", replace_all(text, "1,0.25,1,0.25,1,0.25,1,0.25", all)).color(0);
  };
  CHECK(color("1,0,0") == glm::vec3(1, 0, 0));
  CHECK(color("1,1,1") == glm::vec3(0.1F));
}

TEST_CASE("an FBX with map coordinates says that it loses digits") {
  CHECK(shelves("a.fbx", replace_all(fbx_shelves, "0,0,250", "540000012.3,0,250"))
            .unless_warned("moved by up to 0.32 m") == "");
  const std::string far = "540000012.3,0,0,540000212.3,0,0,540000212.3,50,0,540000012.3,50,0";
  CHECK(shelves("a.fbx", replace_all(fbx_shelves, "0,0,0,200,0,0,200,50,0,0,50,0", far))
            .unless_warned("single precision") == "");
}

TEST_CASE("a Collada file keeps map coordinates, in its vertices or in its nodes") {
  const std::string far = "540000012.3 0 0 540000212.3 0 0 540000212.3 50 0 540000012.3 50 0";
  const std::string placed = replace_all(
      collada_shelves, "<translate>0 0 300</translate>",
      "<matrix>0 -1 0 540000012.3 1 0 0 0 0 0 1 300 0 0 0 1</matrix><rotate>0 0 1 -90</rotate>");
  for (const std::string& text :
       {replace_all(collada_shelves, "0 0 0 200 0 0 200 50 0 0 50 0", far), placed}) {
    const Imported model = shelves("a.dae", text);
    CHECK(model.warnings == "");
    CHECK(model.scene.object_names == std::vector<std::string>{"lower", "upper"});
    // A double's step is 2^-30 there, and the mesh's floats are whole numbers.
    CHECK(glm::distance(model.corners().at(8), {5400002.123, 4, -0.5}) < 0x1p-27);
  }
  CHECK(shelves("a.dae",
                replace_all(placed, "<scale>1 1 1</scale>", "<lookat>0 0 0 0 0 -1 0 1 0</lookat>"))
            .unless_warned("single precision") == "");
}

TEST_CASE("the helper needs nothing of the host's signals or streams, and leaves nothing open") {
  const auto open_files = [] {
    return std::distance(std::filesystem::directory_iterator("/proc/self/fd"), {});
  };
  const auto before = open_files();
  const auto handler = std::signal(SIGCHLD, SIG_IGN);
  const int input = dup(STDIN_FILENO);
  close(STDIN_FILENO);
  const Imported sound = shelves("a.dae", collada_shelves);
  const Imported greedy =
      shelves("a.dae", replace_all(collada_shelves, "count=\"12\"", "count=\"4000000000\""));
  dup2(input, STDIN_FILENO);
  close(input);
  std::signal(SIGCHLD, handler);
  check_shelves(sound);
  CHECK(greedy.unless_refused("too much memory") == "");
  CHECK(open_files() == before);
}

TEST_CASE("threads can read with Assimp at once") {
  std::vector<std::future<Imported>> loads(3);
  for (auto& load : loads) load = std::async(std::launch::async, shelves, "a.fbx", fbx_shelves);
  for (auto& load : loads) check_shelves(load.get());
}

TEST_CASE("an FBX's reflection factor is metallic only if Blender wrote it") {
  const std::string text =
      replace_all(fbx_shelves, "P: \"DiffuseColor\"",
                  "P: \"ReflectionFactor\", \"Number\", \"\", \"A\",0.25\nP: \"DiffuseColor\"");
  CHECK(shelves("a.fbx", text).material().metallic == 0);
  const std::string signed_by_blender =
      replace_all(text, "FBXVersion:", "Creator: \"Blender (stable FBX IO) - 3.4.1\"\nFBXVersion:");
  CHECK(shelves("a.fbx", signed_by_blender).material().metallic == 0.25F);
}

TEST_CASE("no other importer of Assimp's can be reached") {
  CHECK(Imported("a.fbx", text_ply_rectangle()).unless_refused("cannot be read as FBX") == "");
  CHECK(Imported("a.dae", obj_rectangle()).unless_refused("cannot be read as Collada") == "");
  CHECK(Imported("a.md2", "IDP2").unless_refused("unknown kind of file") == "");
}

TEST_CASE("a bad FBX or Collada file is refused, even one that Assimp does not survive") {
  const auto collada = [](const char* old, const char* fresh, const char* words) {
    return shelves("a.dae", replace_all(collada_shelves, old, fresh)).unless_refused(words);
  };
  CHECK(collada("200 50 0", "200 nan 0", "is not a number") == "");
  CHECK(collada("0 0 300", "0 0 inf", "node \"lower\": a value in its transform") == "");
  CHECK(collada("<p>", "<ph><p>", "a.dae: line 20: a polygon with a hole") == "");
  CHECK(collada("3 0</p>", "9 0</p>", "a.dae: cannot be read") == "");
  CHECK(collada("3 0</p>", "-3 0</p>", "a vertex is negative") == "");
  CHECK(collada("</node></node>", "<instance_node url=\"#n\"/></node></node>", "cycle") == "");
  CHECK(shelves("a.dae", replace_all(collada_shelves, "</node></node>",
                                     "<instance_geometry url=\"#gone\"/></node></node>"))
            .warnings.find("gone") != std::string::npos);
  CHECK(shelves("a.fbx", replace_all(fbx_shelves, "2,-4", "9,-4")).unless_refused("range") == "");

  for (std::size_t size = 0; size + 2 < collada_shelves.size(); size += 97) {
    CHECK(Imported("a.dae", collada_shelves.substr(0, size)).unless_refused("a.dae") == "");
  }
  for (std::size_t size = 0; size + 2 < fbx_shelves.size(); size += 29) {
    CAPTURE(size);
    CHECK(Imported("a.fbx", fbx_shelves.substr(0, size)).unless_refused("a.fbx") == "");
  }
}

TEST_SUITE_END();

TEST_CASE("the program reads Collada when it is copied alone, and says so if it may not") {
  const Folder folder;
  folder.write("a.dae", collada_shelves);
  CHECK(shell(folder, "cp $(command -v rayster) alone && ./alone info a.dae").status == 0);
  CHECK(shell(folder, "ulimit -f 8; rayster info a.dae").unless_refused(3, "a helper process") ==
        "");
}

TEST_CASE("every mesh format can be a mesh in a JSON scene, and is stored once") {
  const Folder folder;
  std::string objects;
  for (const auto& [name, bytes] :
       std::map<std::string, std::string>{{"a.dae", collada_shelves},
                                          {"a.fbx", fbx_shelves},
                                          {"a.obj", obj_rectangle()},
                                          {"a.ply", text_ply_rectangle()},
                                          {"a.stl", binary_stl_rectangle()}}) {
    folder.write(name, bytes);
    objects += fmt::format(R"({{"mesh": "{0}"}}, {{"mesh": "./{0}", "scale": 2}},)", name);
  }
  ImportContext context;
  const SceneData scene =
      load_scene(folder.write("s.json", "{\"objects\": [" + objects + "]}"), context);
  CHECK(scene.meshes.size() == 5);
  CHECK(scene.instances.size() == 14);
  CHECK(scene.instances.back().id == 10);
  CHECK(shell(folder, "rayster match s.json --size 64x48").status == 0);
}

}  // namespace rayster::test
