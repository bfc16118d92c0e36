#include <doctest/doctest.h>

#include "support/shell.hpp"

namespace rayster::test {

TEST_SUITE_BEGIN("no GL");

TEST_CASE("a missing or malformed file is named, with the place and the cause") {
  const Folder folder;
  folder.write("cut.json", "{\n\"objects\": [\n{\"shape\" \"box\"}");
  folder.write("key.json", R"({"objects": [{"shape": "box", "translte": [0, 0, 0]}]})");
  folder.write("mesh.json", R"({"objects": [{"mesh": "gone.obj"}]})");
  folder.write("newer.json", R"({"version": 2, "things": []})");
  folder.write("empty.json", "");
  CHECK(shell(folder, "rayster render gone.json").unless_refused(2, "gone.json") == "");
  CHECK(shell(folder, "rayster render cut.json").unless_refused(2, "line 3") == "");
  CHECK(shell(folder, "rayster match key.json").unless_refused(2, "translate") == "");
  CHECK(shell(folder, "rayster match mesh.json").unless_refused(2, "gone.obj") == "");
  CHECK(shell(folder, "rayster render newer.json").unless_refused(2, "version 2") == "");
  CHECK(shell(folder, "rayster render empty.json").unless_refused(2, "empty.json") == "");
  CHECK(shell(folder, "ls *.png").out == "");
}

TEST_CASE("a degenerate camera is refused") {
  const Folder folder;
  const auto refusal = [&](const std::string& pose, const std::string& lens, const char* words) {
    folder.write("camera.json", "{" + pose + R"(, "projection": {)" + lens + "}}");
    return shell(folder, "rayster render $SCENES/showcase.json --camera camera.json")
        .unless_refused(2, words);
  };
  const std::string pose = R"("eye": [0, 0, 4], "target": [0, 0, 0])";
  const std::string lens = R"("type": "perspective", "fov_y": 40, "near": 0.1)";
  CHECK(refusal(R"("eye": [1, 2, 3], "target": [1, 2, 3])", lens, "target") == "");
  CHECK(refusal(pose + R"(, "up": [0, 0, 1])", lens, "up") == "");
  CHECK(refusal(pose, lens + R"(, "far": 0.1)", "far") == "");
  CHECK(refusal(pose, R"("type": "perspective", "fov_y": 40, "near": 0)", "near") == "");
  CHECK(refusal(pose, R"("type": "perspective", "fov_y": 180, "near": 1)", "camera.json") == "");
  CHECK(refusal(pose,
                R"("type": "frustum", "left": 1, "right": 1, "bottom": 0, "top": 1, "near": 1)",
                "left") == "");
}

TEST_CASE("bad usage is refused") {
  const Folder folder;
  const std::string render = "rayster render $SCENES/showcase.json ";
  CHECK(shell(folder, "rayster").unless_refused(2, "command") == "");
  CHECK(shell(folder, "rayster rendr a.obj").unless_refused(2, "did you mean \"render\"") == "");
  CHECK(shell(folder, "rayster a.obj").unless_refused(2, "rayster render a.obj") == "");
  CHECK(shell(folder, "rayster render").unless_refused(2, "SCENE") == "");
  CHECK(shell(folder, render + "--colour").unless_refused(2, "--colour") == "");
  CHECK(shell(folder, render + "--size 0x5").unless_refused(2, "--size") == "");
  CHECK(shell(folder, render + "--size 99999x99999").unless_refused(2, "--size") == "");
  CHECK(shell(folder, render + "--spp 1.5").unless_refused(2, "--spp") == "");
  CHECK(shell(folder, render + "--view x").unless_refused(2, "raster") == "");
  CHECK(shell(folder, render + "--denoise").unless_refused(2, "pathtrace") == "");
  CHECK(shell(folder, render + "-o x.jpg").unless_refused(2, ".png") == "");
}

TEST_CASE("a machine with no OpenGL gets one error and status 3") {
  const Folder folder;
  const std::string program = "__EGL_VENDOR_LIBRARY_FILENAMES=none.json rayster ";
  for (const char* command :
       {"info", "render $SCENES/showcase.json", "match $SCENES/showcase.json"}) {
    CHECK(shell(folder, program + command).unless_refused(3, "OpenGL") == "");
  }
}

TEST_SUITE_END();

}  // namespace rayster::test
