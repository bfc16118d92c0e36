// A default picture, beside that of the first release, which ./dev bench builds.
#include <cstdlib>

#include <doctest/doctest.h>
#include <fmt/format.h>

#include "process.hpp"
#include "rayster/io/texture_file.hpp"
#include "timing.hpp"

namespace rayster::bench {

namespace {

// In steps of sRGB.
double mean_difference(const Path& one, const Path& other) {
  const Image<Rgba8> a = decode_texture(read_file(one), one),
                     b = decode_texture(read_file(other), other);
  REQUIRE(a.size == b.size);
  glm::dvec3 sum(0);
  for (std::size_t i = 0; i < a.pixels.size(); ++i) {
    sum += glm::abs(glm::dvec3(a.pixels[i]) - glm::dvec3(b.pixels[i]));
  }
  return (sum.r + sum.g + sum.b) / 3 / static_cast<double>(a.pixels.size());
}

}  // namespace

TEST_CASE("release" * doctest::skip(std::getenv("RAYSTER_TEST_DATA") == nullptr)) {
  const char* released = std::getenv("RAYSTER_RELEASED");
  REQUIRE_MESSAGE(released != nullptr, "RAYSTER_RELEASED must name the first release's program");
  const test::Folder folder;
  const std::string toy_car = test::reference_file("models/gltf/ToyCar/glTF/ToyCar.gltf");
  const auto render = [&](const std::string& program, const std::string& flags) -> Work {
    return [=, &folder] {
      run_process(folder, fmt::format("{} render '{}' {}", program, toy_car, flags));
    };
  };
  const std::vector<double> seconds =
      median_seconds({render(released, "-o released.png"), render("rayster", "-o default.png"),
                      render("rayster", "--no-shadows -o open.png")},
                     3);
  print_heading("ToyCar's default picture, beside the first release's",
                {"Flags", "rayster", "The release", "Times as fast"});
  print_row("None | {:.1f} s | {:.1f} s | {:.2f}", seconds[1], seconds[0], seconds[0] / seconds[1]);
  print_row("--no-shadows | {:.1f} s | {:.1f} s | {:.2f}", seconds[2], seconds[0],
            seconds[0] / seconds[2]);
  // The release loses light in rough metals, so this only guards against plainly another picture.
  CHECK(mean_difference(folder / "open.png", folder / "released.png") < 4);
}

}  // namespace rayster::bench
