#include <doctest/doctest.h>

#include "cli/render_folder.hpp"
#include "rayster/image/decode.hpp"

namespace rayster::test {

TEST_CASE("NumPy, OpenCV and OpenImageIO read the closed form from every output") {
  const RenderFolder folder;
  CHECK(folder.run("/usr/bin/python3 '" + project_file("tests/cli/readers.py").string() + "'") ==
        "");
}

TEST_CASE("data outputs depend on nothing that changes the picture") {
  const RenderFolder folder;
  const auto render = [&](const std::string& to, const std::string& flags) {
    return folder.run(
        fmt::format("for output in depth normal id position albedo; do all=\"$all --$output "
                    "{0}/$output{{frame}}.npy\"; done;"
                    "rayster render scene.json $all {1}",
                    to, flags));
  };
  CHECK(render("alone", "") == "");
  CHECK(folder.files_in("alone") ==
        "albedo0000.npy depth0000.npy id0000.npy normal0000.npy position0000.npy ");
  CHECK(folder.run("find . -name '*.png'") == "");
  CHECK(render("shaded", "-o picture.png --spp 5 --seed 9 --exposure 2 --no-shadows") == "");
  CHECK(folder.run("diff -r alone shaded") == "");
}

TEST_CASE("a depth that does not fit a 16-bit PNG is reported, with a scale that does fit") {
  const RenderFolder folder;
  folder.write("depth.png", "earlier");
  // The depth runs from about 3.8 to 6.9.
  CHECK(folder.render("--depth depth.png --depth-scale 10000")
            .unless_refused(2, "use --depth-scale 9000") == "");
  CHECK(folder.render("--depth depth.png --depth-scale 0.1").unless_refused(2, "does not fit") ==
        "");
  CHECK(read_file(folder / "depth.png") == "earlier");
  CHECK(folder.render("--depth depth.png --depth-scale 9000").status == 0);
  const ScalarImage steps = decode_depth_image(read_file(folder / "depth.png"), "depth.png");
  CHECK(std::ranges::max(steps.values.pixels) > 6 * 9000);
}

TEST_CASE("an id that does not fit a 16-bit PNG is reported") {
  const RenderFolder folder;
  std::string objects;
  for (int i = 0; i < 65'535; ++i)
    objects += fmt::format(R"({{"shape":"plane","translate":[{},0,9]}},)", i);
  folder.write("scene.json", R"({"camera": {"eye": [0, 0, 2], "target": [0, 0, 0],
      "projection": {"type": "perspective", "fov_y": 40, "near": 0.1}},
      "objects": [)" + objects + R"({"shape": "box"}]})");
  CHECK(folder.render("--size 1x1 --id id.png").unless_refused(2, "id 65536 does not fit") == "");
  CHECK(folder.files_in(".") == "scene.json ");
}

TEST_CASE("an output wider than a tile is put together in order") {
  const RenderFolder folder;
  // Looks straight down on a slope, so depth rises from 2 to 4 along each row.
  folder.write("strip.json", R"({"eye": [0, 3, 1], "target": [0, 0, 1], "up": [0, 0, -1],
      "projection": {"type": "orthographic", "left": -1, "right": 1, "bottom": -0.1, "top": 0.1,
      "near": 0, "far": 9}})");
  folder.write("scene.json",
               R"({"objects": [{"shape": "plane", "scale": 9, "rotate": [0, 0, -45]}]})");
  REQUIRE(folder.render("--camera strip.json --size 4200x2 --depth depth.npy").status == 0);
  const Image<double> depth = decode_depth_image(read_file(folder / "depth.npy"), "").values;
  REQUIRE(depth.size == glm::ivec2(4200, 2));
  double worst = 0;
  for (int x = 0; x < 4200; ++x)
    worst = std::max(worst, std::abs(depth.at(x, 1) - (2 + (x + 0.5) / 2100)));
  CHECK(worst < 0.1 / 2100);  // a tenth of the step to the next pixel
}

TEST_CASE("a format that cannot hold an output is refused") {
  const RenderFolder folder;
  CHECK(folder.render("--position p.png").unless_refused(2, "--position writes .exr") == "");
  CHECK(folder.render("--transparent -o p.pfm").unless_refused(2, "--transparent") == "");
  CHECK(folder.render("--depth depth.tiff").unless_refused(2, "depth.tiff") == "");
  CHECK(folder.render("--write-cameras c.txt").unless_refused(2, ".json") == "");
  CHECK(folder.run("rayster render scene.json --depth D.NPY && head -c 6 D.NPY") == "\x93NUMPY");
}

}  // namespace rayster::test
