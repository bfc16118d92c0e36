// Debian's assimp-testmodels: files from many exporters.
#include <doctest/doctest.h>

#include "io/mesh/mesh_samples.hpp"

namespace rayster::test {

namespace {

const Path assimp_models = "/usr/share/assimp/models";

}  // namespace

TEST_SUITE_BEGIN("no GL");

TEST_CASE("each of Assimp's mesh files loads, or is refused for what is wrong with it") {
  std::map<std::string, std::string> refusals{
      {"number_formats.obj", "not \"3.1+e2\""},
      {"point_cloud.obj", "only points or lines"},
      {"testline.obj", "only points or lines"},
      {"testpoints.obj", "only points or lines"},
      {"issue623.ply", "point clouds"},
      {"points.ply", "point clouds"},
      {"pond.0.ply", "has room for 70048"},     // of 70051: it lost bytes, as text would
      {"transparentTest.fbx", "out of range"},  // its zero bytes have become spaces
      {"invalid.off", "line 7"},
      {"cameras.dae", "no faces"},
      {"lights.dae", "no faces"}};
  for (const auto& [folder, ending] : std::map<std::string, std::string>{{"OBJ", ".obj"},
                                                                         {"PLY", ".ply"},
                                                                         {"STL", ".stl"},
                                                                         {"OFF", ".off"},
                                                                         {"3MF", ".3mf"},
                                                                         {"FBX", ".fbx"},
                                                                         {"Collada", ".dae"}}) {
    for (const auto& entry : std::filesystem::directory_iterator(assimp_models / folder)) {
      const Path& file = entry.path();
      if (ending_of(file) != ending) continue;
      const std::string name = file.filename();
      CAPTURE(name);
      const Imported model(file);
      if (const auto refusal = refusals.extract(name)) {
        CHECK(model.unless_refused(refusal.mapped()) == "");
      } else {
        CHECK(model.error == "");
        CHECK(!model.scene.instances.empty());
      }
    }
  }
  CHECK(refusals.empty());
}

TEST_CASE("one model has one surface in every format") {
  for (const std::vector<std::string>& files : std::vector<std::vector<std::string>>{
           {"OBJ/WusonOBJ.obj", "PLY/Wuson.ply", "STL/Wuson.stl", "OFF/Wuson.off"},
           {"OBJ/spider.obj", "FBX/spider.fbx"},
           {"STL/Spider_ascii.stl", "STL/Spider_binary.stl"},
           {"PLY/cube.ply", "PLY/cube_binary.ply"}}) {
    const double area = Imported(assimp_models / files[0]).area();
    REQUIRE(area > 0);
    for (const std::string& file : files) {
      // The text files have six digits or so.
      CHECK(Imported(assimp_models / file).area() == doctest::Approx(area).epsilon(1e-5));
    }
  }
}

TEST_CASE("an FBX file's own images are used") {
  const Imported box(assimp_models / "FBX/box_orphant_embedded_texture.fbx");
  CHECK(box.warnings == "");
  CHECK(box.material().texture(TextureSlot::base_color).has_value());
}

TEST_SUITE_END();

}  // namespace rayster::test
