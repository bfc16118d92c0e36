#include <cmath>

#include <doctest/doctest.h>

#include "diagnose/foreign.hpp"
#include "support/random.hpp"

namespace rayster::test {

TEST_CASE("a right image matches, in any precision and with any background") {
  for (Subject* subject : {&still_life(), &bunny(), &room(), &village()}) {
    INFO(subject->name());
    const HandCamera& camera = subject->camera();
    for (const double background : {0.0, HUGE_VAL, -HUGE_VAL, std::nan(""), -1.0, 1e10, 1000.0}) {
      INFO(background);
      const Diagnosis diagnosis = subject->diagnosis(subject->render(camera, {}, background));
      CHECK(ids_of(diagnosis) == "");
      CHECK(diagnosis.judgement.report.covered > 1000);
      CHECK(diagnosis.judgement.report.median_relative_error < 1e-6);
    }
    const Image<double> with_far = subject->render(camera, {}, camera.z_far);
    for (const int bits : {16, 32, 64}) {
      CHECK(ids_of(subject->diagnosis(with_far, {.bits = bits})) == "");
    }
    const auto truncated = [](double d, double) { return std::min(std::floor(1000 * d), 65535.0); };
    for (const double background : {0, 65535}) {
      const Image<double> image = subject->render(camera, truncated, background);
      CHECK(ids_of(subject->diagnosis(image, uint16_type, 1000)) == "");
      if (subject != &still_life()) CHECK(ids_of(subject->diagnosis(image, {}, 1000)) == "");
    }
  }
}

TEST_CASE("the rasterizer's depth matches, though it names no triangles") {
  std::size_t edges = 0;
  for (Subject* small : {&still_life(), &bunny(), &village()}) {
    HandCamera camera = small->camera();
    camera.size *= 4;
    camera.focal *= 4;
    camera.center *= 4;
    Subject subject(small->name(), small->uploaded().scene(), camera);
    for (const DepthMode mode : {DepthMode::reversed, DepthMode::opengl}) {
      INFO(subject.name(), " in mode ", static_cast<int>(mode));
      const RenderedFrame raster =
          render_aovs(subject.uploaded().gpu_scene(), subject.scene_camera(),
                      {.view = View::raster, .size = camera.size, .depth_mode = mode});
      Image<double> image(camera.size);
      std::ranges::copy(raster.depth.pixels, image.pixels.begin());
      const Diagnosis diagnosis = subject.diagnosis(image);
      CHECK(ids_of(diagnosis) == "");
      edges += diagnosis.judgement.report.edge;
    }
  }
  CHECK(edges > 0);
}

TEST_CASE("the tolerance is tight until it is loosened") {
  Random random(3);
  const Image<double> rough = room().render(room().camera(), [&](double depth, double) {
    return depth * random.uniform(0.9985, 1.0015);
  });
  const Diagnosis strict = room().diagnosis(rough);
  REQUIRE(ids_of(strict) == "unknown");
  CHECK(strict.causes[0].detail.find("--tolerance 0.002") != std::string::npos);
  CHECK(ids_of(room().diagnosis(rough, {}, 1, {.relative = 0.002})) == "");
  CHECK(ids_of(room().diagnosis(rough, {}, 1, {.relative = 0.001})) == "unknown");

  HandCamera snapped = bunny().camera();
  snapped.center.x += 1.0 / 32;
  const Image<double> coarse = bunny().render(snapped);
  CHECK(ids_of(bunny().diagnosis(coarse)) == "pixel-offset");
  CHECK(ids_of(bunny().diagnosis(coarse, {}, 1, {.subpixel_bits = 4})) == "");
}

TEST_CASE("a wrong depth is not excused by lying on a triangle's edge") {
  const Diagnosis diagnosis =
      bunny().diagnosis(bunny().render(bunny().camera(), [](double d, double) { return d + 5; }));
  CHECK(diagnosis.judgement.report.unexplained == diagnosis.judgement.report.covered);
}

TEST_CASE("a surface that the scene lacks is not taken for the background") {
  Image<double> image = bunny().render(bunny().camera());
  REQUIRE(image.at(1, 1) == 0);
  image.at(1, 1) = 10;
  const Diagnosis diagnosis = bunny().diagnosis(image);
  CHECK(ids_of(diagnosis) == "unknown");
  CHECK(diagnosis.judgement.only_file == 1);
  CHECK(diagnosis.judgement.report.classes.at(1, 1) == PixelClass::unexplained);
}

}  // namespace rayster::test
