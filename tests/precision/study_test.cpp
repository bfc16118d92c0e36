// What docs/camera-precision.md concludes.
#include "study.hpp"

#include <doctest/doctest.h>

#include "support/scenes.hpp"

namespace rayster::test {

TEST_CASE("with reversed depth, each method is good to a few roundings, anywhere") {
  use_gl();
  const Study study;
  for (const glm::dvec2 place : {glm::dvec2(1, 1), glm::dvec2(1000, 1), glm::dvec2(10, 1e9)}) {
    const Errors errors = study.measure(DepthMode::reversed, place.x, place.y);
    // A corner of the screen is 1.55 times as far as it is deep.
    for (int method = 1; method <= 4; ++method) CHECK(errors.at(method) < 1.55 * 8 * 0x1p-24);
  }
  CHECK(study.measure(DepthMode::reversed, 10, 1e6).back() > 1e-3);
  CHECK(study.measure(DepthMode::opengl, 1000, 1).front() > 1e-4);
}

}  // namespace rayster::test
