// The flags that choose and change cameras, as users type them.
#include <cstring>

#include <doctest/doctest.h>

#include "rayster/image/png.hpp"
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

TEST_CASE("--orbit starts at the camera and goes round") {
  const Folder folder;
  write_box_and_models(folder);
  const std::string render = draw_box;
  REQUIRE(shell(folder, render + "--orbit 4 --depth {frame}.npy --write-cameras all.json").status ==
          0);
  REQUIRE(shell(folder, render + "--depth first.npy").status == 0);
  CHECK((read_file(folder / "0000.npy") == read_file(folder / "first.npy")));
  for (const int frame : {0, 1, 2, 3}) {  // the box's end is 3 away, and its side 4
    const std::string bytes = read_file(folder / ("000" + std::to_string(frame) + ".npy"));
    float middle = 0;
    std::memcpy(&middle, &bytes.at(bytes.size() - sizeof(float) * (32 * 12 + 16)), sizeof(float));
    CHECK(middle == doctest::Approx(3 + frame % 2));
  }
  CHECK(shell(folder, render + "--orbit 0").unless_refused(2, "--orbit") == "");
  CHECK(shell(folder, render + "--orbit 2 --camera all.json").unless_refused(2, "holds 4") == "");
}

TEST_CASE("a data set's photographs are not replaced" * doctest::test_suite("no GL")) {
  const Folder folder;
  write_box_and_models(folder);
  const std::string photograph = encode_png(Image<Rgba8>({6, 4}));
  folder.write("set/images/left/a.png", photograph);
  const std::string frames = R"("camera_angle_x": 1, "frames": [{"file_path": "./images/left/a",
      "transform_matrix": [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 5]]}]})";
  folder.write("set/unsized.json", "{" + frames);
  folder.write("set/sized.json", R"({"w": 6, "h": 4, )" + frames);
  for (const std::string model : {"set", "set/sparse", "set/sparse/0", "set/colmap/sparse/0"}) {
    folder.write(model + "/cameras.txt", "1 SIMPLE_PINHOLE 6 4 5 3 2");
    folder.write(model + "/images.txt", "1 1 0 0 0 0 0 5 1 left/a.png");
  }
  for (const std::string flags :
       {"set/unsized.json -o set/{name}.png", "set/sized.json --depth set/{name}.png",
        "set -o set/images/{name}.png", "set/sparse -o set/images/{name}.png",
        "set/sparse/0 -o set/images/{name}.png", "set/colmap/sparse/0 -o set/images/{name}.png"}) {
    CAPTURE(flags);
    CHECK(shell(folder, "rayster render box.json --camera " + flags)
              .unless_refused(2, "photographs") == "");
  }
  CHECK((read_file(folder / "set/images/left/a.png") == photograph));
}

TEST_CASE("a data set that has no photographs yet can be given them") {
  const Folder folder;
  write_box_and_models(folder);
  CHECK(shell(folder, "rayster render box.json --camera plain -o images/{name}.png").status == 0);
  CHECK(std::filesystem::exists(folder / "images/a.png"));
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
