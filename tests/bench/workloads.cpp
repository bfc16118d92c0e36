#include "workloads.hpp"

#include <glm/ext/matrix_transform.hpp>

#include "rayster/scene/shapes.hpp"
#include "support/random.hpp"

namespace rayster::bench {

namespace {

SceneData seen_from(const glm::dvec3& eye, const glm::dvec3& target) {
  return {.materials = {default_material()},
          .cameras = {{.pose = look_at(eye, target, {0, 1, 0}), .lens = Perspective{0.9, 0.01}}}};
}

glm::dmat4 placed(const glm::dvec3& center, const glm::dvec3& size, double turn = 0) {
  const glm::dmat4 moved = glm::translate(glm::dmat4(1), center);
  return glm::scale(glm::rotate(moved, turn, {0.2, 1, 0.1}), size);
}

void append(Shape shape, const glm::dmat4& placement, Mesh& whole) {
  const Mesh part = make_shape(shape, 0);
  const auto first = static_cast<std::uint32_t>(whole.positions.size());
  for (const glm::vec3& position : part.positions) {
    whole.positions.emplace_back(placement * glm::dvec4(position, 1));
  }
  for (const glm::uvec3& triangle : part.triangles) whole.triangles.push_back(triangle + first);
  whole.materials.resize(whole.triangles.size());
}

}  // namespace

SceneData interior() {
  SceneData scene = seen_from({-2, 1.7, 13}, {1, 1.5, 0});
  scene.instances.emplace_back();
  Mesh& hall = scene.meshes.emplace_back();
  append(Shape::box, placed({0, 3, 0}, {12, 6, 30}), hall);
  for (int z = -12; z <= 12; z += 3) {
    append(Shape::box, placed({0, 5.7, z}, {12, 0.5, 0.4}), hall);
    for (const int x : {-4, 4}) append(Shape::cylinder, placed({x, 3, z}, {0.6, 6, 0.6}), hall);
  }
  test::Random random(1);
  for (int i = 0; i < 120; ++i) {
    const glm::dvec3 size(random.uniform(0.3, 1));
    const glm::dvec3 center = random.point() * glm::dvec3(5.5, 1, 12) + glm::dvec3(0, 1, -2);
    append(static_cast<Shape>(1 + i % 5), placed(center, size, i), hall);
  }
  return scene;
}

SceneData field(int count) {
  const double reach = std::sqrt(count);
  SceneData scene = seen_from({0, 0.3 * reach, reach}, {0, 0, 0.4 * reach});
  for (const Shape shape : {Shape::plane, Shape::sphere, Shape::torus, Shape::cone}) {
    scene.meshes.push_back(make_shape(shape, 0));
  }
  scene.instances.push_back({.world_from_object = placed({0, 0, 0}, glm::dvec3(2 * reach))});
  test::Random random(1);
  for (int i = 1; i < count; ++i) {
    const glm::dvec3 size(random.uniform(0.6, 1.6));
    const glm::dvec3 center = random.point(reach) * glm::dvec3(1, 0, 1) + glm::dvec3(0, 0.6, 0);
    scene.instances.push_back({static_cast<std::uint32_t>(1 + i % 3), placed(center, size, i)});
  }
  return scene;
}

SceneData terrain(std::size_t triangles) {
  SceneData scene = seen_from({0.1, 1.3, 1}, {0, 0, 0.1});
  scene.instances.emplace_back();
  Mesh& hills = scene.meshes.emplace_back();
  const auto row = static_cast<std::uint32_t>(std::sqrt(triangles / 2)) + 2;
  for (std::uint32_t i = 0; i < row * row; ++i) {
    const glm::vec2 place = glm::vec2(i % row, i / row) * (2.0F / static_cast<float>(row)) - 1.0F;
    const float height = 0.1F * std::sin(7 * place.x) * std::cos(5 * place.y) +
                         0.01F * std::sin(61 * place.x + 47 * place.y);
    hills.positions.emplace_back(place.x, height, place.y);
    if (i % row == 0 || i < row) continue;
    hills.triangles.emplace_back(i, i - row, i - 1);
    hills.triangles.emplace_back(i - 1, i - row, i - row - 1);
  }
  hills.materials.resize(hills.triangles.size());
  return scene;
}

}  // namespace rayster::bench
