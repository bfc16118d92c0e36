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
      const MatchReport diagnosis = subject->diagnosis(subject->render(camera, {}, background));
      CHECK(ids_of(diagnosis) == "");
      CHECK(diagnosis.covered > 1000);
      CHECK(diagnosis.median_relative_error < 1e-6);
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
    Subject subject(small->name(), small->data(), camera);
    for (const DepthMode mode : {DepthMode::reversed, DepthMode::opengl}) {
      INFO(subject.name(), " in mode ", static_cast<int>(mode));
      const Frame raster = subject.renderer().render(
          subject.scene(), subject.scene_camera(), {Output::depth},
          {.view = View::raster, .size = camera.size, .depth_mode = mode});
      Image<double> image(camera.size);
      std::ranges::copy(raster.depth.pixels, image.pixels.begin());
      const MatchReport diagnosis = subject.diagnosis(image);
      CHECK(ids_of(diagnosis) == "");
      edges += diagnosis.edge;
    }
  }
  CHECK(edges > 0);
}

TEST_CASE("the tolerance is tight until it is loosened") {
  Random random(3);
  const Image<double> rough = room().render(room().camera(), [&](double depth, double) {
    return depth * random.uniform(0.9985, 1.0015);
  });
  const MatchReport strict = room().diagnosis(rough);
  REQUIRE(ids_of(strict) == "sensor-noise");
  // Half of the errors are within 0.075%, which is 0.6745 of a normal distribution's deviation.
  CHECK(number_of(strict, "noise") == doctest::Approx(0.00075 / 0.6745).scale(0).epsilon(0.1));
  CHECK(ids_of(room().diagnosis(rough, {}, 1, {.tolerance = 0.002})) == "");
  CHECK(ids_of(room().diagnosis(rough, {}, 1, {.tolerance = 0.001})) == "sensor-noise");

  HandCamera snapped = bunny().camera();
  snapped.center.x += 1.0 / 32;
  const Image<double> coarse = bunny().render(snapped);
  CHECK(ids_of(bunny().diagnosis(coarse)) == "pixel-offset");
  CHECK(ids_of(bunny().diagnosis(coarse, {}, 1, {.subpixel_bits = 4})) == "");
}

TEST_CASE("a wrong depth is not excused by lying on a triangle's edge") {
  const MatchReport diagnosis =
      bunny().diagnosis(bunny().render(bunny().camera(), [](double d, double) { return d + 5; }));
  CHECK(diagnosis.unexplained == diagnosis.covered);
}

TEST_CASE("removing pixels from the inside of a surface never matches") {
  Random random(11);
  std::size_t removed = 0;
  for (int i = 0; i < 24; ++i) {
    // From afar, or with few subpixel bits, every centre is within the snapping distance of an
    // edge.
    HandCamera camera = bunny().camera();
    camera.eye = random.log_uniform(6, 40) * random.direction();
    camera.z_far = 100;
    const Image<double> whole = bunny().render(camera);
    Image<double> holed = whole;
    std::size_t holes = 0;
    for (int y = 1; y + 1 < whole.size.y; ++y) {
      for (int x = 1; x + 1 < whole.size.x; ++x) {
        bool inside = holes == 0 || random.uniform() < 0.3;
        for (int k = 0; k < 9; ++k) inside = inside && whole.at(x + k % 3 - 1, y + k / 3 - 1) > 0;
        if (!inside) continue;
        holed.at(x, y) = i % 4 < 2 ? 0 : 1e10;
        ++holes;
      }
    }
    SceneCamera seen = bunny().scene_camera();
    seen.pose = look_at(camera.eye, camera.target, {0, 1, 0});
    std::get<Intrinsics>(seen.lens).z_far = camera.z_far;
    const MatchSettings settings{.subpixel_bits = i % 2 == 0 ? 4 : 8};
    const auto unexplained = [&](const Image<double>& image) {
      return diagnose(bunny().renderer(), bunny().scene(), seen, {image}, settings).unexplained;
    };
    INFO("view ", i);
    CHECK(unexplained(whole) == 0);
    CHECK(unexplained(holed) == holes);
    removed += holes;
  }
  CHECK(removed > 200);
}

TEST_CASE("a file of zeros is empty, however small the model is in it") {
  const SceneCamera distant{.pose = look_at({0, 0, 150}, {0, 0, 0}, {0, 1, 0}),
                            .lens = Perspective{0.8, 0.1}};
  for (const int bits : {4, 8}) {
    const MatchReport report = diagnose(bunny().renderer(), bunny().scene(), distant,
                                        {Image<double>({160, 120})}, {.subpixel_bits = bits});
    CHECK(!report.matches());
    REQUIRE(ids_of(report) == "empty");
    CHECK(report.causes[0].detail.find("camera-axes") != std::string::npos);
  }
}

TEST_CASE("a surface that the scene lacks is not taken for the background") {
  Image<double> image = bunny().render(bunny().camera());
  REQUIRE(image.at(1, 1) == 0);
  image.at(1, 1) = 10;
  const MatchReport diagnosis = bunny().diagnosis(image);
  CHECK(ids_of(diagnosis) == "unknown");
  CHECK(diagnosis.causes[0].detail.find("1 covered only in the file") != std::string::npos);
  CHECK(diagnosis.classes.at(1, 1) == PixelClass::unexplained);
}

}  // namespace rayster::test
