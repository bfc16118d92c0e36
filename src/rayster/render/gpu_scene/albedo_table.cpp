#include "rayster/render/gpu_scene/albedo_table.hpp"

#include <algorithm>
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

// Isotropic GGX facets about +z, as material/microfacet.glsl has them, seen from v.
struct SeenFacets {
  glm::vec3 v;
  float alpha;

  glm::vec3 normal(glm::vec3 point) const {
    const glm::vec3 stretch(alpha, alpha, 1);
    const glm::vec3 stretched = glm::normalize(v * stretch);
    const float z = (1 - point.z) * (1 + stretched.z) - stretched.z;
    const glm::vec3 on_cap(std::sqrt(1 - z * z) * glm::vec2(point), z);
    return glm::normalize((stretched + on_cap) * stretch);
  }

  // The fraction that gets out at this cosine without meeting another facet.
  float unmasked(float n_dot_l) const {
    const auto root = [&](float cosine) {
      return std::sqrt(glm::mix(cosine * cosine, 1.0F, alpha * alpha));
    };
    if (n_dot_l <= 0) return 0;
    return n_dot_l * (v.z + root(v.z)) / (n_dot_l * root(v.z) + v.z * root(n_dot_l));
  }
};

// Those of a table's pixel.
SeenFacets facets_at(std::size_t pixel, int side) {
  const glm::vec2 place = glm::vec2(pixel % side, pixel / side) / static_cast<float>(side - 1);
  const float n_dot_v = std::max(place.x * place.x, 1e-4F);
  return {{std::sqrt(1 - n_dot_v * n_dot_v), 0, n_dot_v}, place.y * place.y};
}

float schlick_weight(float cosine) {
  const float x = 1 - cosine;
  return x * x * x * x * x;
}

// The mean, over the microfacets that v sees, of the fraction that gets out again.
glm::vec2 specular_albedo(const SeenFacets& facets, const std::vector<glm::vec3>& points) {
  glm::vec2 sum(0);
  for (const glm::vec3 point : points) {
    const glm::vec3 h = facets.normal(point);
    const float fresnel = schlick_weight(glm::dot(facets.v, h));
    sum += facets.unmasked(glm::reflect(-facets.v, h).z) * glm::vec2(1 - fresnel, fresnel);
  }
  return sum / static_cast<float>(points.size());
}

// What gets out of one facet of glass: x if only total internal reflection reflects, and y more if
// Fresnel's does too.
glm::vec2 leaving_glass(const SeenFacets& facets, glm::vec3 h, float eta) {
  const float back = facets.unmasked(glm::reflect(-facets.v, h).z);
  const glm::vec3 bent = glm::refract(-facets.v, h, 1 / eta);
  if (bent == glm::vec3(0)) return {back, 0};
  const float through = facets.unmasked(-bent.z);
  const float root_f0 = (eta - 1) / (eta + 1);
  const float cosine = eta < 1 ? -glm::dot(bent, h) : glm::dot(facets.v, h);
  return {through, glm::mix(root_f0 * root_f0, 1.0F, schlick_weight(cosine)) * (back - through)};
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
    const SeenFacets facets = facets_at(i, table_side);
    table.pixels[i] = {
        specular_albedo(facets, points),
        with_sheen ? sheen_albedo(facets.v, std::sqrt(facets.alpha), sheen_points) : 0};
  });
  return table;
}

std::vector<Image<glm::vec4>> glass_albedo_table() {
  constexpr int side = 20, layers = 14;
  const std::vector<glm::vec3> points = spiral(233);
  std::vector table(layers, Image<glm::vec4>(glm::ivec2(side)));
  parallel_for(table[0].pixels.size(), [&](std::size_t i) {
    const SeenFacets facets = facets_at(i, side);
    for (const glm::vec3 point : points) {
      const glm::vec3 h = facets.normal(point);
      for (int layer = 0; layer < layers; ++layer) {
        const float place = static_cast<float>(layer) / (layers - 1);
        const float root_f0 = std::clamp(place * place, 5e-4F, 0.99F);
        const float index = (1 + root_f0) / (1 - root_f0);
        table[layer].pixels[i] +=
            glm::vec4(leaving_glass(facets, h, index), leaving_glass(facets, h, 1 / index)) /
            static_cast<float>(points.size());
      }
    }
  });
  return table;
}

}  // namespace rayster
