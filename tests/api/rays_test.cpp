// A caller's own rays.

#include <doctest/doctest.h>

#include "api/arrays.hpp"
#include "rayster/api/scene_impl.hpp"
#include "rayster/scene/shapes.hpp"
#include "support/embree.hpp"

namespace rayster::test {

TEST_CASE("rays hit what Embree's hit, in a batch of any size") {
  Random random(4);
  Scene scene;
  const ObjectId first = scene.add_mesh(confetti(random, 300).view(), {random_placement(random)});
  for (int i = 0; i < 3; ++i) scene.add_instance(first, {random_placement(random)});
  std::vector<Ray> rays(40'001);
  for (Ray& ray : rays) {
    const double length = random.log_uniform(1e-3, 1e3);
    ray = {glm::vec3(random.point(2)), glm::vec3(length * random.direction()),
           random.uniform(0, 0.5) / length, random.uniform(0, 6) / length};
  }

  Renderer renderer;
  const std::vector<Hit> hits = renderer.cast_rays(scene, rays);
  const std::vector<std::uint8_t> blocked = renderer.occluded(scene, rays);
  const Embree embree(scene.impl().data());
  int found = 0, other_triangle = 0, wrong = 0;
  for (std::size_t i = 0; i < rays.size(); ++i) {
    const Ray& ray = rays[i];
    const auto theirs = embree.trace(ray.origin, ray.direction, ray.t_min, ray.t_max);
    wrong += blocked[i] != (hits[i].id != 0);
    const ObjectId id = theirs ? scene.impl().data().instances[theirs->id.instance].id : 0;
    if (hits[i].id != id || (theirs && hits[i].triangle != static_cast<int>(theirs->id.triangle))) {
      ++other_triangle;
    } else if (theirs) {
      ++found;
      // Both round coordinates of up to 4 a few times, and a slant magnifies that.
      wrong += std::abs(hits[i].t - theirs->t) * glm::length(ray.direction) * theirs->cosine >
               16 * 4 * 0x1p-24;
      wrong +=
          std::abs(std::abs(glm::dot(glm::dvec3(hits[i].normal), glm::normalize(ray.direction))) -
                   theirs->cosine) > 1e-3;
    }
  }
  CHECK(found > 5000);
  CHECK(wrong == 0);
  CHECK(other_triangle <= 2);  // about 1e-5 of the rays pass an edge within rounding

  for (const std::size_t i : {0, 17'000, 40'000}) {
    CHECK(renderer.cast_rays(scene, std::span(rays).subspan(i, 1)).at(0).t == hits[i].t);
  }
  CHECK(renderer.cast_rays(scene, {}).empty());
}

TEST_CASE("no ray leaves a closed mesh through a corner or an edge") {
  const Mesh sphere = make_shape(Shape::sphere, 0);
  Random random(5);
  const glm::dmat4 placement = random_placement(random);
  Scene scene;
  scene.add_mesh({.vertices = sphere.positions, .faces = sphere.triangles}, {placement});
  std::vector<Ray> rays;
  for (const glm::uvec3& triangle : sphere.triangles) {
    for (const double along : {0.0, 0.5}) {
      const glm::dvec3 origin = placement * glm::dvec4(random.point(0.2), 1);
      const glm::dvec3 target = glm::mix(glm::dvec3(sphere.positions[triangle.x]),
                                         glm::dvec3(sphere.positions[triangle.y]), along);
      rays.push_back({origin, glm::dvec3(placement * glm::dvec4(target, 1)) - origin});
    }
  }
  CHECK(std::ranges::count(Renderer().occluded(scene, rays), 0) == 0);
}

TEST_CASE("origins stay exact far from the world's origin, from each other and from the scene") {
  const std::vector<glm::dvec3> places{{4e6 + 0.3, -7e8 + 0.1, 0.7},
                                       {-9e8 + 0.2, 5e5 + 0.6, 3e7 + 0.9}};
  Scene scene;
  scene.add_mesh(square().view(), {moved_to(places[0])});
  Arrays far_vertices = square();
  for (glm::dvec3& vertex : far_vertices.vertices) vertex += places[1];
  scene.add_mesh(far_vertices.view());
  const std::vector<Ray> rays{{places[0] + glm::dvec3(0.5, -0.75, 1.25), {0, 0, -1}},
                              {places[1] + glm::dvec3(0.5, -0.75, 1.25), {0, 0, -1}}};
  Renderer renderer;
  for (const Hit& hit : renderer.cast_rays(scene, rays)) {
    // Two floats hold 48 bits of 1e9.
    CHECK(std::abs(hit.t - 1.25) < 2 * 1e9 * 0x1p-48);
    CHECK(glm::distance(hit.barycentric, glm::vec2(0.625, 0.125)) < 2 * 1e9 * 0x1p-48);
  }

  scene.remove(2);
  const glm::dvec3 away(3e8, 1e8, 7e8), target = places[0] + glm::dvec3(0.5, -0.75, 0);
  const Hit hit = renderer.cast_rays(scene, std::vector<Ray>{{target + away, -away}}).at(0);
  CHECK(std::abs(hit.t - 1) < 1e-14);
  CHECK(glm::distance(hit.barycentric, glm::vec2(0.625, 0.125)) < 1e-6);
}

TEST_CASE("a ray's range is closed, and a ray that is no ray misses") {
  Scene scene;
  scene.add_mesh(square().view());
  const glm::dvec3 from(0.5, 0, 2), down(0, 0, -1);
  const double inf = HUGE_VAL;
  const std::vector<std::pair<Ray, double>> cases{{{from, down, 0, 2}, 2},
                                                  {{from, down, 2, 9}, 2},
                                                  {{from, down, 0, 1.999}, inf},
                                                  {{from, down, 2.001}, inf},
                                                  {{from, -down, -inf, 0}, -2},
                                                  {{-from, -down}, 2},
                                                  {{from, 0x1p-900 * down}, 0x1p901},
                                                  {{from, 0x1p900 * down}, 0x1p-899},
                                                  {{from, {0, 0, 0}}, inf},
                                                  {{from, {NAN, 0, -1}}, inf},
                                                  {{from, {0, 0, -inf}}, inf},
                                                  {{{0, NAN, 2}, down}, inf},
                                                  {{{0, 0, inf}, down}, inf},
                                                  {{from, down, NAN}, inf},
                                                  {{from, down, 0, NAN}, inf},
                                                  {{from, down, 3, 1}, inf},
                                                  {{{1e300, 0, 0}, down}, inf}};
  std::vector<Ray> rays;
  rays.reserve(cases.size());
  for (const auto& [ray, t] : cases) rays.push_back(ray);
  const std::vector<Hit> hits = Renderer().cast_rays(scene, rays);
  for (std::size_t i = 0; i < cases.size(); ++i) {
    CAPTURE(i);
    CHECK(hits[i].t == cases[i].second);
    CHECK(hits[i].normal == glm::vec3(0, 0, cases[i].second == inf ? 0 : 1));
  }
}

}  // namespace rayster::test
