// Meshes and cameras for the tests of the public API.
#pragma once

#include <glm/gtc/matrix_transform.hpp>
#include <rayster/renderer.hpp>

#include "support/random.hpp"

namespace rayster::test {

struct Arrays {
  std::vector<glm::dvec3> vertices;
  std::vector<glm::uvec3> faces;

  MeshArrays view() const { return {.vertices = vertices, .faces = faces}; }
};

/// From -1 to 1 in the plane z = 0, facing +z. Triangle 0 is the lower right one.
inline Arrays square() {
  return {{{-1, -1, 0}, {1, -1, 0}, {1, 1, 0}, {-1, 1, 0}}, {{0, 1, 2}, {0, 2, 3}}};
}

/// Small triangles all over the cube from -1 to 1.
inline Arrays confetti(Random& random, std::uint32_t count) {
  Arrays arrays;
  for (std::uint32_t i = 0; i < count; ++i) {
    const glm::dvec3 center = random.point();
    for (int corner = 0; corner < 3; ++corner) {
      arrays.vertices.emplace_back(glm::vec3(center + random.point(0.25)));
    }
    arrays.faces.emplace_back(3 * i, 3 * i + 1, 3 * i + 2);
  }
  return arrays;
}

inline glm::dmat4 moved_to(const glm::dvec3& place) {
  return glm::translate(glm::dmat4(1), place);
}

/// It turns, mirrors at times, and scales each axis differently.
inline glm::dmat4 random_placement(Random& random) {
  const glm::dvec3 scale(random.uniform(0.5, 1), random.uniform(0.5, 1),
                         random.uniform() < 0.5 ? -0.8 : 0.8);
  return glm::scale(glm::rotate(moved_to(random.point()), random.uniform(0, 6), random.direction()),
                    scale);
}

/// At (0, 0, 5), looking along -z. A unit at the origin is 10 of its 48 x 40 pixels.
inline SceneCamera front_camera() {
  return {.pose = {.eye = {0, 0, 5}}, .lens = Intrinsics{50, 50, 23.5, 19.5, 48, 40, 0.1}};
}

}  // namespace rayster::test
