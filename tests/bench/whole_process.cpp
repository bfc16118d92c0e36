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

  void run(const test::Folder& folder, const std::string& cache) {
    const Cost cost =
        run_process(folder, fmt::format("MESA_SHADER_CACHE_DIR={} {}", cache, command));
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
  print_heading("The bunny's file to a 1024 x 1024 PNG, beside F3D",
                {"Shader cache", "rayster", "F3D", "Times as fast", "rayster's memory", "F3D's"});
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
  for (const bool cold : {true, false}) {
    Contender ours{render}, theirs{f3d};
    for (int round = 0; round < 7; ++round) {
      for (Contender* contender : {&ours, &theirs}) {
        contender->run(folder, fmt::format("cache{}", cold ? round : 0));
      }
    }
    const double our_time = median(ours.seconds), their_time = median(theirs.seconds);
    print_row("{} | {:.2f} s | {:.2f} s | {:.1f} | {:.0f} MiB | {:.0f} MiB", cold ? "cold" : "warm",
              our_time, their_time, their_time / our_time, ours.mebibytes, theirs.mebibytes);
  }
  run_process(folder, render + " --transparent -o outline.png");
  const auto picture = [&](const char* name) {
    return decode_texture(read_file(folder / name), name);
  };
  CHECK(share_that_differs(picture("outline.png"), picture("f3d.png")) < 0.01);
}

}  // namespace rayster::bench
