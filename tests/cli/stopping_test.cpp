// Renders that would take hours, ended early. Each test waits for a sign, never for a time.
#include <csignal>

#include <doctest/doctest.h>

#include "cli/render_folder.hpp"
#include "rayster/image/decode.hpp"

namespace rayster::test {

namespace {

const std::string endless = "--spp 1048576 --no-shadows ";

// Renders on a terminal, and does `action` once `sign` succeeds. What the action prints is typed.
Outcome on_terminal(const Folder& folder, const std::string& flags, const std::string& sign,
                    const std::string& action) {
  return shell(
      folder,
      fmt::format(
          "(timeout 200 sh -c 'until {}; do sleep 0.05; done'; {}) | SHELL=/bin/sh timeout 300 "
          "script -qefc 'echo $$ >pid; exec rayster render scene.json {}' screen",
          sign, action, flags));
}

const char* const under_way = "grep -qs left screen";
const char* const press_ctrl_c = R"(printf '\003')";

// Of the floor's red, which is 0.7 / pi * 2 lux * 0.6 wherever the floor fills a pixel.
double brightest_in(const Path& file) {
  return std::ranges::max(decode_depth_image(read_file(file), "").values.pixels);
}
const doctest::Approx floor_red(0.84 / 3.141592653589793);

}  // namespace

TEST_CASE("a terminal shows the time left, and Ctrl-C writes the picture so far") {
  const RenderFolder folder;
  const Outcome outcome = on_terminal(folder, endless + "-o x.pfm", under_way, press_ctrl_c);
  CHECK(outcome.status == 128 + SIGINT);
  CHECK(outcome.out.find("]   0%  ") != std::string::npos);
  CHECK(outcome.out.find("x.pfm holds the picture so far") != std::string::npos);
  CHECK(brightest_in(folder / "x.pfm") == floor_red);
}

TEST_CASE("a kill leaves the earlier file and no other") {
  const RenderFolder folder;
  for (const int signal : {SIGTERM, SIGKILL}) {
    folder.write("out/x.png", "earlier");
    std::filesystem::remove(folder / "screen");
    const std::string kill = fmt::format("kill -{} $(cat pid)", signal);
    CHECK(on_terminal(folder, endless + "-o out/x.png", under_way, kill).status == 128 + signal);
    CHECK(read_file(folder / "out/x.png") == "earlier");
    CHECK(folder.files_in("out") == "x.png ");
  }
}

TEST_CASE("Ctrl-C leaves a batch with whole frames only") {
  const RenderFolder folder;
  folder.write_cameras({"a", "b"});
  const Outcome outcome = on_terminal(
      folder, endless + "--camera cameras.json --size 8x8 -o out/{name}.png --depth out/{name}.npy",
      under_way, press_ctrl_c);
  CHECK(outcome.status == 128 + SIGINT);
  CHECK(outcome.out.find("0/2 frames") != std::string::npos);
  CHECK(outcome.out.find("stopped after 0 of 2 frames") != std::string::npos);
  CHECK(folder.files_in("out") == "");
}

TEST_CASE("--time-limit ends a picture early, but not before every pixel has a sample") {
  const RenderFolder folder;
  // Several bands in each of two tiles, all of them floor.
  folder.write("above.json", R"({"eye": [0, 3, 1], "target": [0, 0, 1], "up": [0, 0, -1],
      "projection": {"type": "orthographic", "left": -1, "right": 1, "bottom": -0.1, "top": 0.1,
      "near": 0, "far": 9}})");
  CHECK(folder.run("timeout 300 rayster render scene.json --camera above.json --size 4200x24 "
                   "--time-limit 0.001 -o x.pfm " +
                   endless) == "");
  const Image<double> red = decode_depth_image(read_file(folder / "x.pfm"), "").values;
  CHECK(std::ranges::min(red.pixels) == floor_red);
  CHECK(std::ranges::max(red.pixels) == floor_red);
}

}  // namespace rayster::test
