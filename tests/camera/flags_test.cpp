// The flags that choose and change cameras, as users type them.
#include <doctest/doctest.h>

#include "support/shell.hpp"

namespace rayster::test {

namespace {

const char* const draw_box = "rayster render box.json --size 32x24 ";

void write_box_and_models(const Folder& folder) {
  folder.write("box.json", R"({"objects": [{"shape": "box", "scale": [2, 1, 4]}],
                               "camera": {"eye": [0, 0, 5], "target": [0, 0, 0]}})");
  for (const std::string name : {"bent", "plain", "folded"}) {
    const char* k1 = name == "bent" ? "0.5" : name == "plain" ? "0" : "-0.9";
    folder.write(name + "/cameras.txt", std::string("1 SIMPLE_RADIAL 32 24 30 15 12 ") + k1);
    folder.write(name + "/images.txt", "1 0.98 0 0.2 0 0 0 5 1 a.png");
  }
}

}  // namespace

TEST_CASE("the rasterizer refuses distortion, and --ignore-distortion gives the pinhole") {
  const Folder folder;
  write_box_and_models(folder);
  const std::string render = draw_box;
  for (const std::string& command : {render + "--view raster", render + "--view hybrid",
                                     std::string("rayster match box.json")}) {
    CHECK(shell(folder, command + " --camera bent").unless_refused(2, "--ignore-distortion") == "");
  }
  CHECK(shell(folder, "rayster match box.json --camera bent --ignore-distortion").status == 0);
  CHECK(shell(folder, render + "--camera bent --depth bent.npy").status == 0);
  CHECK(shell(folder, render + "--camera bent --ignore-distortion --depth ignored.npy").status ==
        0);
  CHECK(shell(folder, render + "--camera plain --depth plain.npy").status == 0);
  CHECK((read_file(folder / "ignored.npy") == read_file(folder / "plain.npy")));
  CHECK((read_file(folder / "bent.npy") != read_file(folder / "plain.npy")));
}

TEST_CASE("--unproject says why a method does not apply") {
  const Folder folder;
  write_box_and_models(folder);
  const std::string match = "rayster match box.json --camera plain --unproject ";
  CHECK(shell(folder, match + "coefficients").unless_refused(2, "off-centre") == "");
  CHECK(shell(folder, match + "madd").status == 0);
}

TEST_CASE("a lens that folds, or a matrix that looks backwards, gets a warning") {
  const Folder folder;
  write_box_and_models(folder);
  folder.write("direct3d.json", R"({"eye": [0, 0, 5], "target": [0, 0, 0], "projection": {
      "type": "matrix", "clip_depth": [0, 1],
      "clip_from_view": {"rows": [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, -1], [0, 0, 1, 0]]}}})");
  const std::string render = std::string(draw_box) + "--depth depth.npy --camera ";
  CHECK(shell(folder, render + "folded").err.find("turns back") != std::string::npos);
  CHECK(shell(folder, render + "direct3d.json").err.find("check axes") != std::string::npos);
  CHECK(shell(folder, render + "bent").err.find("warning") == std::string::npos);
}

}  // namespace rayster::test
