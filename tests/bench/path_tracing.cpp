// Path tracing to equal noise, beside Cycles.
#include <cstdlib>
#include <cstring>

#include <doctest/doctest.h>
#include <fmt/format.h>

#include "process.hpp"
#include "rayster/io/scene/environment_choice.hpp"
#include "support/scenes.hpp"
#include "timing.hpp"

namespace rayster::bench {

namespace {

constexpr int picture_side = 512, samples = 64, seeds = 5;
constexpr std::size_t channels = std::size_t{3} * picture_side * picture_side;

// One renderer's pictures of one scene, each with another seed.
struct Takes {
  std::vector<std::vector<float>> pictures;
  std::vector<double> seconds;

  double mean_at(std::size_t channel) const {
    double sum = 0;
    for (const std::vector<float>& picture : pictures) sum += picture[channel];
    return sum / seeds;
  }
  double mean() const {
    double sum = 0;
    for (std::size_t i = 0; i < channels; ++i) sum += mean_at(i);
    return sum / channels;
  }
  // Both are unbiased, so the variance between seeds is the squared error against the renderer's
  // own converged picture.
  double relative_error() const {
    double sum = 0;
    for (std::size_t i = 0; i < channels; ++i) {
      const double center = mean_at(i);
      for (const std::vector<float>& picture : pictures) {
        sum += std::pow(picture[i] - center, 2) / (center * center + 0.01);
      }
    }
    return sum / (seeds - 1) / channels;
  }
};

// Like Cycles' render call, it takes in building the BVHs and leaves out reading the file.
void add_our_take(const SceneData& scene, std::uint32_t seed, Takes& takes) {
  const RenderSettings settings{.view = View::pathtrace,
                                .size = glm::ivec2(picture_side),
                                .samples = samples,
                                .bounces = 32,
                                .seed = seed};
  Image<glm::vec4> light;
  takes.seconds.push_back(seconds_for([&] {
    GpuScene gpu_scene(scene);
    light = test::render_radiance(gpu_scene, scene.cameras[0], settings);
  }));
  std::vector<float>& picture = takes.pictures.emplace_back();
  for (const glm::vec4& pixel : light.pixels)
    picture.insert(picture.end(), {pixel.r, pixel.g, pixel.b});
}

void add_cycles_take(const Path& file, const std::string& flags, int seed, Takes& takes) {
  const test::Folder folder;
  const Cost cost = run_process(
      folder,
      fmt::format(
          "blender -b --factory-startup -P '{}' -- '{}' out.npy --size {} {} --spp {} --seed {} {}",
          test::reference_file("peers/cycles.py").string(), file.string(), picture_side,
          picture_side, samples, seed, flags));
  const std::string label = "render_seconds";
  REQUIRE(cost.out.find(label) != std::string::npos);
  takes.seconds.push_back(std::stod(cost.out.substr(cost.out.find(label) + label.size())));
  const std::string bytes = read_file(folder / "out.npy");
  constexpr std::size_t size = channels * sizeof(float);
  REQUIRE(bytes.size() > size);
  std::memcpy(takes.pictures.emplace_back(channels).data(), &bytes[bytes.size() - size], size);
}

void race_cycles(const char* title, const Path& file, const Path& map, double allowed_difference) {
  SceneData scene = test::scene_from_file(file);
  ImportContext context;
  scene.environment = map.empty() ? Environment() : load_environment(map, context);
  test::use_gl();
  Takes ours, theirs;
  for (int seed = 0; seed < seeds; ++seed) {
    add_our_take(scene, seed, ours);
    add_cycles_take(file, map.empty() ? "--lambert" : fmt::format("--env '{}'", map.string()), seed,
                    theirs);
  }
  const double our_time = median(ours.seconds), our_error = ours.relative_error();
  const double their_time = median(theirs.seconds), their_error = theirs.relative_error();
  print_row("{} | {:.1f} s | {:.4f} | {:.1f} s | {:.4f} | {:.2f} | {:.3f}", title, our_time,
            our_error, their_time, their_error, their_time * their_error / (our_time * our_error),
            ours.mean() / theirs.mean());
  CHECK(std::abs(ours.mean() / theirs.mean() - 1) < allowed_difference);
}

}  // namespace

// Its scenes and the script that drives Cycles are reference data.
TEST_CASE("path" * doctest::skip(std::getenv("RAYSTER_TEST_DATA") == nullptr)) {
  print_heading("Path tracing at 512 x 512 and 64 samples, beside Cycles",
                {"Scene", "rayster", "Relative MSE", "Cycles", "Relative MSE", "Times as fast",
                 "Ratio of means"});
  race_cycles("Room", test::reference_file("lighting/room.gltf"), {}, 0.01);
  // Cycles gives glTF's glass, sheen and clearcoat other models, so this only guards against a
  // picture that is plainly another.
  race_cycles("ToyCar", test::reference_file("models/gltf/ToyCar/glTF/ToyCar.gltf"),
              test::reference_file("models/environments/noon_grass_1k.hdr"), 0.25);
}

}  // namespace rayster::bench
