#include <doctest/doctest.h>

#include "io/gltf/model.hpp"
#include "support/shell.hpp"

namespace rayster::test {

TEST_SUITE_BEGIN("no GL");

TEST_CASE("info counts what a model holds and says which id is which node") {
  Model model;
  model.set("/M", R"({"name": "felt", "normalTexture": {"index": 0}})")
      .set("/cameras/0", R"({"type": "perspective", "perspective": {"yfov": 1, "znear": 1}})")
      .set("/nodes", R"([{"name": "eye", "camera": 0, "translation": [0, 0, 7]},
          {"name": "near", "mesh": 0}, {"name": "far", "mesh": 0, "translation": [0, 2, -3]}])")
      .set("/scenes/0/nodes", "[0, 1, 2]")
      .add_texture(Image<Rgba8>({5, 3}));
  const Folder folder;
  folder.write("model.glb", model.glb());
  CHECK(shell(folder, "rayster info model.glb").out == R"(triangles  4 (2 stored)
instances  2
meshes     1
lights     0
bounds     (-1, -1, -3) to (1, 3, 0)
materials  1
  felt
textures   1
  1 of 5 x 3
cameras    1
  0  eye: perspective, at (0, 0, 7)
objects    2
      id  instances  triangles  name
       2          1          2  near
       3          1          2  far
)");
  const std::string json = shell(folder, "rayster info model.glb --json | tr -d ' \\n'").out;
  CHECK_SAYS(json, R"({"triangles":4,"stored_triangles":2,"instances":2,)");
  CHECK_SAYS(json, R"("bounds":{"min":[-1.0,-1.0,-3.0],"max":[1.0,3.0,0.0]})");
  CHECK_SAYS(json, R"({"id":3,"name":"far","instances":1,"triangles":2})");
}

TEST_SUITE_END();

TEST_CASE("info lists the variants, and --variant takes one of them") {
  Model model;
  model
      .set("/extensions/KHR_materials_variants/variants",
           R"([{"name": "Blue"}, {"name": "Deep red"}])")
      .set("/materials/1/pbrMetallicRoughness/baseColorFactor", "[0.5, 0, 0, 1]")
      .set("/P/extensions/KHR_materials_variants/mappings/0",
           R"({"material": 1, "variants": [1]})");
  const Folder folder;
  folder.write("a.glb", model.glb());
  CHECK_SAYS(shell(folder, "rayster info a.glb").out, "variants   2\n  Blue\n  Deep red\n");
  const std::string render = "rayster render a.glb --size 1x1 --albedo a.npy --variant ";
  CHECK(shell(folder, render + "'Deep red'").status == 0);
  CHECK(read_file(folder / "a.npy").ends_with(bytes_of(std::vector<float>{0.5, 0, 0})));
  CHECK(shell(folder, render + "Green").unless_refused(2, "Blue, Deep red") == "");
}

}  // namespace rayster::test
