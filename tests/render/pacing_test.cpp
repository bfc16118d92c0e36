// The work is cut up so that a GPU never runs dry, and stays clear of its watchdog.
#include <doctest/doctest.h>

#include "fast_gpu.hpp"
#include "support/scenes.hpp"

namespace rayster::test {

namespace {

using namespace std::chrono_literals;

SceneData showcase() {
  return scene_from_file(project_file("scenes/showcase.json"));
}

constexpr int groups_in(int width, int height) {
  return (width + 7) / 8 * ((height + 7) / 8);
}

}  // namespace

TEST_CASE("a default picture of 1920 x 1080 stalls a fast GPU only to read each tile") {
  const FastGpu gpu(100ns);
  FastGpu::only_left_edges();
  UploadedScene uploaded(showcase());
  uploaded.picture({.size = {1920, 1080}});
  const FastGpu::Counts counts = FastGpu::take_counts();
  CHECK(counts.stalls == 2);
  CHECK(counts.largest_band >= groups_in(1280, 1080));
}

TEST_CASE("a depth frame stalls it once") {
  const FastGpu gpu(100ns);
  UploadedScene uploaded(showcase());
  const RenderSettings settings{.size = {1920, 1080}};
  render_frame(uploaded.gpu_scene(), uploaded.camera(settings.size), settings, {{Output::depth}});
  CHECK(FastGpu::take_counts().stalls == 1);
}

TEST_CASE("the raster view draws the scene once for each layer of glass, and once too often") {
  const FastGpu gpu(100ns);
  FastGpu::only_left_edges();
  UploadedScene uploaded(scene_from_json(R"({
    "camera": {"eye": [0, 4, 0], "target": [0, 0, 0], "up": [0, 0, 1]},
    "objects": [{"shape": "plane", "scale": 99},
                {"shape": "plane", "scale": 99, "translate": [0, 1, 0], "material": {"transmission": 1}},
                {"shape": "plane", "scale": 99, "translate": [0, 2, 0], "material": {"transmission": 1}}]})"));
  uploaded.picture({.view = View::raster, .size = {1920, 1080}, .samples = 1});
  const FastGpu::Counts counts = FastGpu::take_counts();
  CHECK(counts.draws == 3 + 1);
  CHECK(counts.stalls == 1);
}

TEST_CASE("bands stay short on a slow GPU, and small on one with little memory") {
  const RenderSettings settings{.size = {512, 512}, .samples = 2, .bounces = 0, .shadows = false};
  SUBCASE("slow") {
    const FastGpu gpu(50us);
    UploadedScene(showcase()).picture(settings);
    // A band has two dispatches over all of its pixels, and grows only while under 15 ms.
    const auto longest = FastGpu::take_counts().largest_band * 2 * 50us;
    CHECK(longest >= 15ms);
    CHECK(longest < 30ms);
  }
  SUBCASE("little memory") {
    const FastGpu gpu(1ns, 1);
    UploadedScene(showcase()).picture(settings);
    const std::size_t bytes = (1 + gpu::RAY_STACK_SIZE) * sizeof(gpu::PendingRay);
    CHECK(FastGpu::take_counts().largest_band == (256 << 20) / bytes / 512 / 8 * groups_in(512, 8));
  }
}

TEST_CASE("late answers change no byte of a picture") {
  for (const View view : {View::raytrace, View::raster, View::pathtrace}) {
    INFO("view ", static_cast<int>(view));
    const RenderSettings settings{.view = view, .size = {96, 72}, .samples = 2};
    const Image<glm::vec4> prompt = UploadedScene(showcase()).radiance(settings);
    const FastGpu gpu(100ns);
    CHECK(UploadedScene(showcase()).radiance(settings).pixels == prompt.pixels);
    CHECK(FastGpu::take_counts().stalls == 1);
  }
}

}  // namespace rayster::test
