// The viewer in a real window, driven by xdotool.
#include <doctest/doctest.h>

#include <cmath>
#include <thread>

#include <fmt/format.h>

#include "desktop.hpp"
#include "rayster/image/png.hpp"

namespace rayster::test {

namespace {

// The camera looks squarely at the box's front, 3.5 away.
std::string scene_text(const char* color, const char* more = "") {
  return fmt::format(R"({{
    "image": {{"width": 200, "height": 150}},
    "camera": {{"eye": [0, 0, 4], "target": [0, 0, 0],
               "projection": {{"type": "perspective", "fov_y": 40, "near": 0.1}}}},
    "materials": {{"paint": {{"base_color": {}, "specular": 0}}, "grey": {{"specular": 0}}}},
    "objects": [{{"name": "crate", "shape": "box", "material": "paint"}},
                {{"shape": "plane", "material": "grey", "scale": 4, "translate": [0, -0.5, 0]}}{}],
    "lights": [{{"type": "directional", "direction": [2, -2, -1], "intensity": 2}}],
    "environment": {{"color": [0.2, 0.2, 0.2]}}}})",
                     color, more);
}

constexpr const char* red = "[0.8, 0.1, 0.1]";
constexpr glm::ivec2 picture_size(200, 150);

std::string rendered(const Folder& folder, const std::string& command) {
  const Outcome outcome = shell(folder, command + " -o rendered.png");
  REQUIRE_MESSAGE(outcome.status == 0, outcome.err);
  return read_file(folder / "rendered.png");
}

bool comes_to_show(const Desktop& desktop, const std::string& png, glm::ivec2 size = picture_size) {
  return eventually([&] { return encode_png(desktop.pixels(size)) == png; });
}

// Saves the picture and the camera, and holds the picture against the command that came with them.
std::string saved_and_rendered(Desktop& desktop, const Folder& folder) {
  const std::vector<std::string> camera = desktop.answer_to("key c", 2);
  std::string saved = read_file(folder / desktop.answer_to("key p")[0]);
  CHECK_MESSAGE((saved == rendered(folder, camera[1])), camera[1]);
  return saved;
}

double number_after(const std::string& line, const std::string& word) {
  return std::stod(line.substr(line.find(word) + word.size()));
}

// A busy thread would use 100 ticks.
bool goes_idle(Desktop& desktop) {
  return eventually([&] {
    const long before = desktop.viewer().cpu_ticks();
    std::this_thread::sleep_for(std::chrono::seconds(1));
    return desktop.viewer().cpu_ticks() == before;
  });
}

}  // namespace

TEST_CASE("views switch, the camera moves, and what is saved is what render writes") {
  const Folder folder;
  folder.write("s.json", scene_text(red));
  folder.write("s-raster-1.png", "an earlier picture");
  folder.write("s-camera-1.json", "an earlier camera");
  Desktop desktop(folder, "s.json --spp 2");
  CHECK(desktop.title() == "s.json - raytrace - rayster");
  const std::string traced = rendered(folder, "rayster render s.json --spp 2");
  REQUIRE(comes_to_show(desktop, traced));

  desktop.xdotool("key Tab");
  CHECK(comes_to_show(desktop, rendered(folder, "rayster render s.json --spp 2 --view raster")));
  CHECK(desktop.title() == "s.json - raster - rayster");
  const std::string drawn = saved_and_rendered(desktop, folder);
  CHECK((drawn != traced));
  CHECK(read_file(folder / "s-raster-1.png") == "an earlier picture");
  CHECK(read_file(folder / "s-camera-1.json") == "an earlier camera");

  const char* names[] = {"raster", "raytrace", "hybrid", "pathtrace",
                         "split",  "match",    "depth",  "normal"};
  for (int i = 7; i >= 0; --i) {
    const std::string file = desktop.answer_to(fmt::format("key {} p", i + 1))[0];
    CHECK(file.starts_with(fmt::format("s-{}-", names[i])));
    CHECK(eventually(
        [&] { return desktop.title() == fmt::format("s.json - {} - rayster", names[i]); }));
    if (i < 4) {
      const std::string command = fmt::format("rayster render s.json --spp 2 --view {}", names[i]);
      CHECK((read_file(folder / file) == rendered(folder, command)));
    } else if (i > 4) {
      CHECK(comes_to_show(desktop, read_file(folder / file)));
    }
  }
  CHECK(read_file(folder / desktop.answer_to("key c", 2)[0]) ==
        read_file(folder / "s-camera-2.json"));

  // At either end of the divider's way, the split view is one of its two views.
  const char* to_right = "key 5 mousemove 100 40 mousedown 1 mousemove 260 40 mouseup 1 key p";
  CHECK((read_file(folder / desktop.answer_to(to_right)[0]) == drawn));
  const char* to_left = "mousemove 197 40 mousedown 1 mousemove 0 40 mouseup 1 key p";
  CHECK((read_file(folder / desktop.answer_to(to_left)[0]) == traced));

  desktop.xdotool("key 2");
  std::string last = traced;
  for (const char* gesture :
       {"mousemove 60 60 mousedown 1 mousemove 80 70 mousemove 110 90 mouseup 1",
        "mousedown 3 mousemove 120 80 mouseup 3 click 4", "key w a equal", "key o f"}) {
    CAPTURE(gesture);
    desktop.xdotool(gesture);
    const std::string saved = saved_and_rendered(desktop, folder);
    CHECK((saved != last));
    last = saved;
  }

  const glm::ivec2 larger = picture_size + glm::ivec2(41, 33);
  const glm::ivec2 window = desktop.size() + larger - picture_size;
  desktop.xdotool(fmt::format("windowsize --sync WINDOW {} {}", window.x, window.y));
  CHECK(comes_to_show(desktop, saved_and_rendered(desktop, folder), larger));
  CHECK(goes_idle(desktop));

  // A picture that is asked for just before the end is still saved.
  const std::string file = desktop.answer_to("key 0 minus p Escape")[0];
  CHECK(desktop.viewer().status() == 0);
  CHECK((read_file(folder / file) ==
         rendered(folder, "rayster render s.json --spp 2 --size 241x183")));
  CHECK(desktop.errors() == "");
}

TEST_CASE("a click inspects, a double click sets the pivot, and the panel takes its own clicks") {
  const Folder folder;
  folder.write("s.json", scene_text(red));
  Desktop desktop(folder, "s.json --spp 2");
  const std::vector<std::string> lines = desktop.answer_to("mousemove 110 60 click 1", 9);
  CHECK(lines[0].starts_with("pixel (110, 60): agree"));
  CHECK(lines[2].find("id 1 \"crate\"") != std::string::npos);
  CHECK(number_after(lines[1], "depth") == doctest::Approx(3.5).epsilon(1e-5));
  CHECK(number_after(lines[2], "depth") == doctest::Approx(3.5).epsilon(1e-5));
  const double pixel_width = 2 * 3.5 * std::tan(20 * M_PI / 180) / 150;
  CHECK(number_after(lines[8], "world") == doctest::Approx(10.5 * pixel_width).epsilon(1e-5));
  CHECK(desktop.answer_to("key Left", 9)[0].starts_with("pixel (109, 60)"));

  desktop.answer_to("mousemove 90 80 click --repeat 2 --delay 20 1", 9);  // the first inspects
  CHECK(eventually([&] {
    const std::string camera = read_file(folder / desktop.answer_to("key c", 2)[0]);
    return std::abs(number_after(camera, "\"focus_distance\":") - 3.5) < 1e-4;
  }));

  desktop.xdotool("mousemove 245 20 sleep 0.1 mousedown 1 sleep 0.1 mouseup 1");
  CHECK(eventually([&] { return desktop.title() == "s.json - raster - rayster"; }));
  CHECK(desktop.errors() == "");
}

TEST_CASE("the scene follows its files, and a broken one leaves the last good scene") {
  const Folder folder;
  folder.write("s.json", scene_text(red));
  Desktop desktop(folder, "s.json --spp 2");
  const auto shows = [&](const std::string& scene) {
    return comes_to_show(desktop, rendered(folder, "rayster render --spp 2 " + scene));
  };
  const auto complains_of = [&](const char* words) {
    return eventually([&] { return desktop.errors().find(words) != std::string::npos; });
  };
  folder.write("s.json", scene_text("[0.1, 0.1, 0.8]"));
  CHECK(shows("s.json"));
  const std::string good = read_file(folder / "rendered.png");

  folder.write("s.json", scene_text(red, R"(, {"mesh": "late.obj", "material": "grey"})"));
  CHECK(complains_of("late.obj"));
  CHECK((read_file(folder / desktop.answer_to("key p")[0]) == good));
  folder.write("late.obj", "v 0 0 1\nv 1 0 1\nv 0 1 1\nf 1 2 3\n");
  CHECK(shows("s.json"));

  desktop.drop(folder.write("broken.json", "{"));
  CHECK(complains_of("broken.json"));
  CHECK(desktop.title() == "s.json - raytrace - rayster");
  desktop.drop(folder.write("other.json", scene_text("[0.1, 0.8, 0.1]")));
  CHECK(shows("other.json"));
  CHECK(desktop.title() == "other.json - raytrace - rayster");
}

TEST_CASE("a dense display gets more pixels, and a minimised window does no work") {
  const Folder folder;
  folder.write("s.json", scene_text(red));
  Desktop desktop(folder, "s.json --view raster --spp 100000", 192);
  CHECK(desktop.size() == 2 * (picture_size + glm::ivec2(320, 0)));
  desktop.set_minimized(true);
  CHECK(goes_idle(desktop));

  desktop.set_minimized(false);
  desktop.xdotool("windowfocus WINDOW");
  CHECK(eventually([&] {
    const Rgba8 box = desktop.pixels(2 * picture_size).at(picture_size.x, picture_size.y);
    return box.r > 2 * box.g;
  }));
  const std::string file = desktop.answer_to("key shift+p")[0];
  CHECK(file == "s-raster-1.png");
  desktop.xdotool("key Escape");
  CHECK(desktop.viewer().status() == 0);
}

TEST_CASE("only the viewer needs a display or a window's libraries") {
  const Folder folder;
  folder.write("s.json", scene_text(red));
  const std::string view = "env -u DISPLAY -u WAYLAND_DISPLAY rayster view ";
  CHECK(shell(folder, view + "s.json").unless_refused(3, "rayster render") == "");
  CHECK(shell(folder, view + "gone.json").unless_refused(2, "gone.json") == "");
  CHECK(shell(folder, view + "s.json --view x").unless_refused(2, "split") == "");

  const std::string libraries = shell(folder, "ldd \"$(command -v rayster)\"").out;
  CHECK(libraries.find("libEGL") != std::string::npos);
  CHECK(libraries.find("glfw") == std::string::npos);
  CHECK(libraries.find("libX11") == std::string::npos);
  folder.write("libglfw.so.3", "not a library");
  const std::string without_glfw = "LD_LIBRARY_PATH=$PWD rayster ";
  CHECK(shell(folder, without_glfw + "view s.json").unless_refused(3, "libglfw") == "");
  CHECK(shell(folder, without_glfw + "render s.json --spp 2").status == 0);
}

}  // namespace rayster::test
