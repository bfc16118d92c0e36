// From a model file to a PNG, as a user would time it, beside F3D.
#include <doctest/doctest.h>
#include <fmt/format.h>

#include "process.hpp"
#include "rayster/io/texture_file.hpp"
#include "support/scenes.hpp"
#include "timing.hpp"

namespace rayster::bench {

namespace {

struct Contender {
  std::string command;
  std::vector<double> seconds;
  double mebibytes = 0;

  void run(const test::Folder& folder, bool cold) {
    const Cost cost =
        run_process(folder, fmt::format("MESA_SHADER_CACHE_DISABLE={} {}", cold, command));
    seconds.push_back(cost.seconds);
    mebibytes = cost.mebibytes;
  }
};

// Both draw on black, from one camera, so their outlines should be the same.
double share_that_differs(const Image<Rgba8>& ours, const Image<Rgba8>& theirs) {
  REQUIRE(ours.size == theirs.size);
  double either = 0, one = 0;
  for (std::size_t i = 0; i < ours.pixels.size(); ++i) {
    const bool in_ours = ours.pixels[i].a != 0, in_theirs = theirs.pixels[i] != theirs.pixels[0];
    either += in_ours || in_theirs;
    one += in_ours != in_theirs;
  }
  return one / either;
}

}  // namespace

TEST_CASE("process") {
  print_heading(
      "The bunny's file to a 1024 x 1024 PNG, beside F3D",
      {"Shader cache", "Flags", "rayster", "F3D", "Times as fast", "rayster's memory", "F3D's"});
  const SceneCamera camera =
      test::camera_framing(bounds(test::scene_from_file(test::bunny_file)), 1);
  const glm::dvec3 eye = camera.pose.eye, target = eye - camera.pose.world_from_view[2];
  const std::string render =
      fmt::format("rayster render {} --size 1024x1024 --spp 1", test::bunny_file);
  const std::string f3d = fmt::format(
      "f3d {} --dry-run --resolution=1024,1024 --bg-color=0,0,0 --camera-position={},{},{} "
      "--camera-focal-point={},{},{} --camera-view-angle={} --output=f3d.png",
      test::bunny_file, eye.x, eye.y, eye.z, target.x, target.y, target.z,
      glm::degrees(std::get<Perspective>(camera.lens).fov));

  const test::Folder folder;
  // F3D draws no shadows.
  const std::array<std::string, 2> flags{"", "--no-shadows"};
  for (const bool cold : {false, true}) {
    std::array<Contender, 3> all{{{render}, {render + " " + flags[1]}, {f3d}}};
    for (int round = 0; round < 7; ++round) {
      for (Contender& contender : all) contender.run(folder, cold);
    }
    const double their_time = median(all[2].seconds);
    for (std::size_t i = 0; i < flags.size(); ++i) {
      const double our_time = median(all[i].seconds);
      print_row("{} | {} | {:.2f} s | {:.2f} s | {:.2f} | {:.0f} MiB | {:.0f} MiB",
                cold ? "off" : "warm", flags[i], our_time, their_time, their_time / our_time,
                all[i].mebibytes, all[2].mebibytes);
    }
  }
  run_process(folder, render + " --transparent -o outline.png");
  const auto picture = [&](const char* name) {
    return decode_texture(read_file(folder / name), name);
  };
  CHECK(share_that_differs(picture("outline.png"), picture("f3d.png")) < 0.01);
}

}  // namespace rayster::bench
