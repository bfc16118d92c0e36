#include "rayster/scene/twins.hpp"

#include <numbers>

#include <doctest/doctest.h>
#include <glm/gtc/matrix_transform.hpp>
#include <rayster/renderer.hpp>

#include "rayster/scene/shapes.hpp"
#include "support/random.hpp"

namespace rayster::test {

namespace {

using Faces = std::vector<glm::uvec3>;
using Indices = std::vector<std::uint32_t>;

const std::vector<glm::vec3> square_corners{{-1, -1, 0}, {1, -1, 0}, {1, 1, 0}, {-1, 1, 0}};
const Faces square_front{{0, 1, 2}, {0, 2, 3}};
const Faces square_back{{3, 2, 1}, {3, 1, 0}};  // along the other diagonal

Indices twins_within(const Mesh& mesh) {
  const std::array parts{PlacedMesh{&mesh, bounds(mesh)}};
  return find_twins(parts)[0].triangles;
}

}  // namespace

TEST_SUITE_BEGIN("no GL");

TEST_CASE("the twins of a tilted grid are the cells that have both sides, however they are cut") {
  Random random(11);
  for (int trial = 0; trial < 40; ++trial) {
    constexpr std::uint32_t side = 7;
    const glm::dmat4 place =
        glm::rotate(glm::translate(glm::dmat4(1), random.point(20)), 1.0, random.direction());
    Mesh mesh;
    for (std::uint32_t i = 0; i < side * side; ++i) {
      mesh.positions.emplace_back(place * glm::dvec4(i % side, i / side, 0, 1));
    }
    Indices expected;
    for (std::uint32_t cell = 0; cell + side < side * side; ++cell) {
      if (cell % side == side - 1) continue;
      const std::array corners{cell, cell + 1, cell + side + 1, cell + side};
      const int sides = std::min(random.integer(0, 6), 3);  // a bit for each
      for (const int bit : {1, 2}) {
        if ((sides & bit) == 0) continue;
        const int start = random.integer(0, 3), step = bit == 1 ? 1 : 3;
        const auto corner = [&](int i) { return corners[(start + step * i) % 4]; };
        for (const int i : {1, 2}) {
          if (sides == 3) expected.push_back(mesh.triangles.size());
          mesh.triangles.emplace_back(corner(0), corner(i), corner(i + 1));
        }
      }
    }
    CHECK(twins_within(mesh) == expected);
  }
}

TEST_CASE("a solid has no twins, however thin, until it gets an inside") {
  Mesh box = make_shape(Shape::box, 0);
  for (glm::vec3& position : box.positions) position.z *= 1e-5F;
  CHECK(twins_within(box).empty());
  Mesh sphere = make_shape(Shape::sphere, 0);
  CHECK(twins_within(sphere).empty());
  for (const glm::uvec3& outer : Faces(sphere.triangles)) {
    sphere.triangles.emplace_back(outer.z, outer.y, outer.x);
  }
  CHECK(twins_within(sphere).size() == sphere.triangles.size());
  CHECK(twins_within({.positions = square_corners, .triangles = {{0, 1, 2}, {1, 2, 0}}}).empty());
}

TEST_CASE("a mirrored or a turned instance can be the twin of another") {
  const Mesh card{.positions = square_corners, .triangles = square_front};
  const auto found_with = [&](const glm::dmat4& matrix) {
    const std::array parts{PlacedMesh{&card, bounds(card)},
                           PlacedMesh{&card, bounds(card), matrix}};
    return find_twins(parts)[0];
  };
  const glm::dmat4 same(1);
  CHECK(found_with(glm::scale(same, {1, 1, -1})).triangles == Indices{0, 1});
  CHECK(found_with(glm::rotate(same, std::numbers::pi, {0, 1, 0})).partners == std::set{1U});
  CHECK(found_with(glm::scale(same, {-1, 1, 1})).triangles.empty());
}

TEST_SUITE_END();

TEST_CASE("twins in two objects hold for just as long as those stay together") {
  Scene scene;
  Renderer renderer;
  const auto met_from = [&](double z) {
    std::vector<Ray> rays(50);
    Random random(2);
    for (Ray& ray : rays) ray = {{0.1, 0.2, z}, random.point(0.1) - glm::dvec3(0, 0, z)};
    std::set<ObjectId> ids;
    for (const Hit& hit : renderer.cast_rays(scene, rays)) ids.insert(hit.id);
    return ids;
  };
  const ObjectId front = scene.add_mesh({.vertices = square_corners, .faces = square_front});
  CHECK(met_from(-3) == std::set{front});
  const ObjectId back = scene.add_mesh({.vertices = square_corners, .faces = square_back});
  const auto check_each_shows_its_side = [&] {
    CHECK(met_from(3) == std::set{front});
    CHECK(met_from(-3) == std::set{back});
  };
  check_each_shows_its_side();
  scene.set_visible(back, false);
  CHECK(met_from(-3) == std::set{front});
  scene.set_visible(back, true);
  check_each_shows_its_side();

  const glm::dmat4 tilt = glm::rotate(glm::dmat4(1), 0.3, {1, 2, 0});
  scene.set_world_from_object(front, glm::translate(tilt, {9, 0, 0}));
  CHECK(met_from(3) == std::set{back});
  scene.set_world_from_object(front, tilt);
  scene.set_world_from_object(back, tilt);
  check_each_shows_its_side();
  scene.remove(front);
  CHECK(met_from(3) == std::set{back});
}

}  // namespace rayster::test
