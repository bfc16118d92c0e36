#include "rayster/scene/exact_bounds.hpp"

#include <doctest/doctest.h>
#include <glm/gtc/matrix_transform.hpp>

#include "support/random.hpp"

namespace rayster::test {

TEST_SUITE_BEGIN("no GL");

TEST_CASE("the exact bounds are those of every corner of every instance") {
  CHECK(exact_bounds({}).empty());
  Random random(4);
  for (int trial = 0; trial < 50; ++trial) {
    SceneData scene{.meshes = {{.triangles = {{0, 1, 2}, {2, 3, 4}}}}};
    std::vector<glm::vec3>& positions = scene.meshes[0].positions;
    for (int i = 0; i < 5; ++i) positions.emplace_back(random.point());
    positions.emplace_back(99);  // no triangle uses it
    Box expected;
    for (int count = random.integer(1, 9); count > 0; --count) {
      glm::dmat4 matrix = glm::translate(glm::dmat4(1), random.point());
      if (count % 3 != 0) matrix = glm::rotate(matrix, random.uniform(0, 6), random.direction());
      matrix = glm::scale(matrix, random.point());
      scene.instances.push_back({.world_from_object = matrix});
      for (int i = 0; i < 5; ++i) expected.grow(glm::dvec3(matrix * glm::dvec4(positions[i], 1)));
    }
    // A few roundings of numbers below 4.
    CHECK(glm::distance(exact_bounds(scene).low, expected.low) < 0x1p-48);
    CHECK(glm::distance(exact_bounds(scene).high, expected.high) < 0x1p-48);
  }
}

TEST_SUITE_END();

}  // namespace rayster::test
