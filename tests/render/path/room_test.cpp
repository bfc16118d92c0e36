// A Lambert room with one area light, against what Cycles made of it with 8,192 samples.
#include <cstring>

#include <doctest/doctest.h>

#include "render/path/statistics.hpp"
#include "support/scenes.hpp"

namespace rayster::test {

namespace {

constexpr glm::ivec2 room_size{128, 128};

Image<glm::vec4> room_by_cycles() {
  const std::string bytes = read_file(reference_file("lighting/room.npy"));
  REQUIRE(bytes.find("'<f4', 'fortran_order': False, 'shape': (128, 128, 3)") != std::string::npos);
  Image<glm::vec4> image(room_size);
  const char* numbers = &bytes[bytes.size() - image.pixels.size() * sizeof(glm::vec3)];
  for (glm::vec4& pixel : image.pixels) {
    std::memcpy(&pixel.x, numbers, sizeof(glm::vec3));
    numbers += sizeof(glm::vec3);
  }
  return image;
}

UploadedScene room_in_the_dark() {
  SceneData scene = scene_from_file(reference_file("lighting/room.gltf"));
  scene.environment = {};
  return UploadedScene(std::move(scene));
}

}  // namespace

TEST_CASE("the room agrees with Cycles, and has no more noise at 64 samples") {
  const Image<glm::vec4> reference = room_by_cycles();
  const Image<glm::vec4> image = room_in_the_dark().radiance(
      {.view = View::pathtrace, .size = room_size, .samples = 64, .bounces = 32});
  for (int channel = 0; channel < 3; ++channel) {
    CAPTURE(channel);
    const auto excess = [&](glm::ivec2 grid, int block) {
      const double expected = block_mean(reference, channel, grid, block).mean();
      return std::abs(block_mean(image, channel, grid, block).mean() / expected - 1);
    };
    CHECK(excess({1, 1}, 0) < 0.01);
    for (int block = 0; block < 16; ++block) CHECK(excess({4, 4}, block) < 0.03);
  }
  CHECK(relative_mse(image, reference) <= 0.0031);
}

TEST_CASE("the denoiser cuts the room's error fourfold at 16 samples, and keeps its brightness") {
  const Image<glm::vec4> reference = room_by_cycles();
  UploadedScene uploaded = room_in_the_dark();
  RenderSettings settings{.view = View::pathtrace, .size = room_size, .samples = 16};
  const Image<glm::vec4> noisy = uploaded.radiance(settings);
  settings.denoise = true;
  const Image<glm::vec4> denoised = uploaded.radiance(settings);
  CHECK(relative_mse(noisy, reference) / relative_mse(denoised, reference) >= 4);
  CHECK(std::abs(block_mean(denoised, 1).mean() / block_mean(reference, 1).mean() - 1) < 0.01);
}

}  // namespace rayster::test
