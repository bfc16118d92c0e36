#include "rayster/render/gpu_scene/albedo_table.hpp"

#include <cmath>
#include <numbers>

#include <glm/geometric.hpp>

#include "rayster/base/parallel.hpp"

namespace rayster {

namespace {

constexpr int table_side = 32;

// Points that spread evenly over the unit disc's area, on a Fibonacci spiral. z is the fraction of
// the area that lies further in.
std::vector<glm::vec3> spiral(int count) {
  std::vector<glm::vec3> points;
  for (int i = 0; i < count; ++i) {
    const double angle = 2 * std::numbers::pi * std::numbers::phi * i;
    points.emplace_back(std::cos(angle), std::sin(angle), (i + 0.5) / count);
  }
  return points;
}

// The mean, over the microfacets that v sees, of the fraction that gets out again.
glm::vec2 specular_albedo(glm::vec3 v, float alpha, const std::vector<glm::vec3>& points) {
  const glm::vec3 stretch(alpha, alpha, 1);
  const glm::vec3 stretched = glm::normalize(v * stretch);
  const auto root = [&](float cosine) {
    return std::sqrt(glm::mix(cosine * cosine, 1.0F, alpha * alpha));
  };
  glm::vec2 sum(0);
  for (const glm::vec3 point : points) {
    const float z = (1 - point.z) * (1 + stretched.z) - stretched.z;
    const glm::vec3 on_cap(std::sqrt(1 - z * z) * glm::vec2(point), z);
    const glm::vec3 h = glm::normalize((stretched + on_cap) * stretch);
    const float n_dot_l = 2 * glm::dot(v, h) * h.z - v.z;
    if (n_dot_l <= 0) continue;
    const float unmasked =
        n_dot_l * (v.z + root(v.z)) / (n_dot_l * root(v.z) + v.z * root(n_dot_l));
    const float x = 1 - glm::dot(v, h);
    const float fresnel = x * x * x * x * x;
    sum += unmasked * glm::vec2(1 - fresnel, fresnel);
  }
  return sum / static_cast<float>(points.size());
}

// Over directions that spread evenly over the hemisphere. The lobe's 2 pi cancels the hemisphere's.
float sheen_albedo(glm::vec3 v, float roughness, const std::vector<glm::vec3>& points) {
  const float sharpness = 1 / std::max(roughness * roughness, 0.01F);
  float sum = 0;
  for (const glm::vec3 point : points) {
    const glm::vec3 l(std::sqrt(1 - point.z * point.z) * glm::vec2(point), point.z);
    const float n_dot_h = glm::normalize(v + l).z;
    const float density =
        (2 + sharpness) * std::pow(std::max(1 - n_dot_h * n_dot_h, 0.0F), sharpness / 2);
    sum += density * l.z / (4 * (l.z + v.z * (1 - l.z)));
  }
  return sum / static_cast<float>(points.size());
}

}  // namespace

Image<glm::vec3> albedo_table(bool with_sheen) {
  const std::vector<glm::vec3> points = spiral(377);
  const std::vector<glm::vec3> sheen_points = spiral(1597);
  Image<glm::vec3> table{glm::ivec2(table_side)};
  parallel_for(table.pixels.size(), [&](std::size_t i) {
    const glm::vec2 place = glm::vec2(i % table_side, i / table_side) / float{table_side - 1};
    const float n_dot_v = std::max(place.x * place.x, 1e-4F);
    const glm::vec3 v(std::sqrt(1 - n_dot_v * n_dot_v), 0, n_dot_v);
    table.pixels[i] = {specular_albedo(v, place.y * place.y, points),
                       with_sheen ? sheen_albedo(v, place.y, sheen_points) : 0};
  });
  return table;
}

}  // namespace rayster
