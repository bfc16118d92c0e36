#include "rayster/scene/shapes.hpp"

#include <cmath>
#include <numbers>

#include <glm/geometric.hpp>

namespace rayster {

namespace {

constexpr int segments = 96;

// The point at step / steps of a turn. Quarter turns are exact, so that seams and poles close.
glm::vec2 on_circle(int step, int steps) {
  const double angle = 2 * std::numbers::pi * (step % steps) / steps;
  const glm::dvec2 point(std::cos(angle), std::sin(angle));
  return 4 * step % steps == 0 ? glm::round(point) : point;
}

void add_square(Mesh& mesh, glm::vec3 center, glm::vec3 right, glm::vec3 up) {
  const auto first = static_cast<std::uint32_t>(mesh.positions.size());
  for (const glm::vec2 uv : {glm::vec2(0, 1), glm::vec2(1, 1), glm::vec2(1, 0), glm::vec2(0, 0)}) {
    mesh.positions.push_back(center + (uv.x - 0.5F) * right + (0.5F - uv.y) * up);
    mesh.uvs[0].push_back(uv);
  }
  mesh.triangles.push_back(first + glm::uvec3(0, 1, 2));
  mesh.triangles.push_back(first + glm::uvec3(0, 2, 3));
}

// A point of an outline and the normal there, both as (distance from the Y axis, y).
struct OutlinePoint {
  glm::vec2 position;
  glm::vec2 normal;
};

// Sweeps an outline about Y. It runs upwards where the surface faces away from the axis.
void add_swept(Mesh& mesh, const std::vector<OutlinePoint>& outline) {
  const auto first = static_cast<std::uint32_t>(mesh.positions.size());
  const auto rows = static_cast<std::uint32_t>(outline.size());
  for (std::uint32_t row = 0; row < rows; ++row) {
    for (int step = 0; step <= segments; ++step) {
      const glm::vec2 turn = on_circle(step, segments);
      const auto swept = [&](glm::vec2 v) { return glm::vec3(v.x * turn.x, v.y, -v.x * turn.y); };
      mesh.positions.push_back(swept(outline[row].position));
      mesh.normals.push_back(swept(outline[row].normal));
      mesh.uvs[0].push_back(glm::vec2(step, rows - 1 - row) / glm::vec2(segments, rows - 1));
    }
  }
  for (std::uint32_t row = 0; row + 1 < rows; ++row) {
    for (std::uint32_t step = 0; step < segments; ++step) {
      const std::uint32_t below = first + row * (segments + 1) + step;
      const std::uint32_t above = below + segments + 1;
      if (outline[row].position.x > 0) mesh.triangles.emplace_back(below, below + 1, above + 1);
      if (outline[row + 1].position.x > 0) mesh.triangles.emplace_back(below, above + 1, above);
    }
  }
}

// A straight outline, cut into rows so that its triangles are not needles.
void add_swept_line(Mesh& mesh, glm::vec2 from, glm::vec2 to, int rows) {
  const glm::vec2 normal = glm::normalize(glm::vec2(to.y - from.y, from.x - to.x));
  std::vector<OutlinePoint> outline;
  for (int row = 0; row <= rows; ++row) {
    const float fraction = static_cast<float>(row) / static_cast<float>(rows);
    outline.push_back({glm::mix(from, to, fraction), normal});
  }
  add_swept(mesh, outline);
}

// An arc of `count` steps of a circle of `steps`, starting from its lowest point.
void add_swept_arc(Mesh& mesh, glm::vec2 center, float radius, int count, int steps) {
  std::vector<OutlinePoint> outline;
  for (int step = 0; step <= count; ++step) {
    const glm::vec2 normal = on_circle(step + 3 * steps / 4, steps);
    outline.push_back({center + radius * normal, normal});
  }
  add_swept(mesh, outline);
}

}  // namespace

Mesh make_shape(Shape shape, std::uint32_t material) {
  const glm::vec3 x(1, 0, 0), y(0, 1, 0), z(0, 0, 1);
  Mesh mesh;
  switch (shape) {
    case Shape::plane:
      add_square(mesh, glm::vec3(0), x, -z);
      break;
    case Shape::box:
      for (const glm::vec3 side : {z, x, -z, -x}) {
        add_square(mesh, side / 2.0F, glm::cross(y, side), y);
      }
      add_square(mesh, y / 2.0F, x, -z);
      add_square(mesh, -y / 2.0F, x, z);
      break;
    case Shape::sphere:
      add_swept_arc(mesh, {0, 0}, 0.5F, segments / 2, segments);
      break;
    case Shape::cylinder:
      add_swept_line(mesh, {0, -0.5}, {0.5, -0.5}, 4);
      add_swept_line(mesh, {0.5, -0.5}, {0.5, 0.5}, 4);
      add_swept_line(mesh, {0.5, 0.5}, {0, 0.5}, 4);
      break;
    case Shape::cone:
      add_swept_line(mesh, {0, -0.5}, {0.5, -0.5}, 4);
      add_swept_line(mesh, {0.5, -0.5}, {0, 0.5}, 8);
      break;
    case Shape::torus:
      add_swept_arc(mesh, {0.375, 0}, 0.125F, segments / 2, segments / 2);
      break;
  }
  mesh.materials.assign(mesh.triangles.size(), material);
  return mesh;
}

}  // namespace rayster
