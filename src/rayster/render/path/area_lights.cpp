#include "rayster/render/path/area_lights.hpp"

#include <cmath>
#include <map>
#include <numeric>

namespace rayster {

namespace {

double strength_of(const Material& material) {
  return material.unlit ? 0 : glm::dot(glm::dvec3(material.emission), glm::dvec3(1.0 / 3));
}

double folded(double u, Wrap wrap) {
  if (wrap == Wrap::clamp) return std::clamp(u, 0.0, 1.0);
  return wrap == Wrap::mirror ? 1 - std::abs(2 * glm::fract(u / 2) - 1) : glm::fract(u);
}

// The texture's mean over a triangle, from at most `most_points` of it. An error here costs noise
// and nothing else: paths still run into what they never aim at.
double mean_glow(const Image<Rgba8>& image, const Texture& texture, const Mesh& mesh,
                 glm::uvec3 triangle, double most_points) {
  const std::vector<glm::vec2>& uvs = mesh.uvs[texture.uv_set];
  const auto uv_of = [&](std::uint32_t vertex) {
    return glm::dvec2(texture.uv_transform *
                      glm::vec3(uvs.empty() ? glm::vec2(0) : uvs[vertex], 1));
  };
  const glm::dvec2 first = uv_of(triangle.x);
  const glm::dmat2 edges(uv_of(triangle.y) - first, uv_of(triangle.z) - first);
  const double texels =
      std::abs(glm::determinant(edges)) * static_cast<double>(image.pixels.size());
  if (!std::isfinite(texels)) return 1;
  const auto points = static_cast<int>(std::clamp(texels, 4.0, most_points));
  double sum = 0;
  for (int i = 0; i < points; ++i) {
    const glm::dvec2 in_square((i + 0.5) / points, glm::fract((i + 0.5) * std::numbers::phi));
    const glm::dvec2 uv = first + edges * (in_square - std::min(in_square.x, in_square.y) / 2);
    const glm::dvec2 place(folded(uv.x, texture.wrap[0]), folded(uv.y, texture.wrap[1]));
    const glm::ivec2 texel = glm::min(glm::ivec2(place * glm::dvec2(image.size)), image.size - 1);
    const glm::dvec3 encoded = glm::dvec3(image.at(texel.x, texel.y)) / 255.0;
    sum += glm::dot(encoded, encoded) / 3;  // the square is near enough to sRGB's curve
  }
  return sum / points;
}

// The triangles of a mesh, in its object space.
struct MeshGlow {
  gpu::Table table{};
  double power = 0;
  int area_lights = 0;
};

MeshGlow add_mesh(const GpuScene& gpu_scene, std::uint32_t mesh_index, const Material* only,
                  Tables& tables) {
  const SceneData& scene = gpu_scene.scene();
  const Mesh& mesh = scene.meshes[mesh_index];
  const GpuMeshes::Entry& entry = gpu_scene.meshes().entry(mesh_index);
  const double most_points = std::clamp(4e6 / static_cast<double>(entry.order.size()), 4.0, 4096.0);
  std::vector<double> powers;
  for (std::size_t i = 0; i < entry.order.size(); ++i) {
    const Material& material =
        only != nullptr ? *only : scene.materials[mesh.materials[entry.order[i]]];
    double power = strength_of(material);
    if (power == 0) continue;
    const glm::uvec3 triangle = mesh.triangles[entry.order[i]];
    const glm::dvec3 first = mesh.positions[triangle.x];
    power *= 0.5 * glm::length(glm::cross(glm::dvec3(mesh.positions[triangle.y]) - first,
                                          glm::dvec3(mesh.positions[triangle.z]) - first));
    if (const auto& texture = material.texture(TextureSlot::emission)) {
      power *= mean_glow(scene.images[texture->image], *texture, mesh, triangle, most_points);
    }
    powers.resize(i + 1);
    powers[i] = power;
  }
  const auto glowing = std::ranges::count_if(powers, [](double power) { return power > 0; });
  // A quad is one area light. Anything more may well be several.
  return {tables.add(powers, static_cast<int>(entry.first_triangle)),
          std::accumulate(powers.begin(), powers.end(), 0.0), glowing > 2 ? 2 : int{glowing > 0}};
}

// By how much the transform grows a surface that faces every way.
double area_scale(const glm::dmat3& linear) {
  return (glm::length(glm::cross(linear[0], linear[1])) +
          glm::length(glm::cross(linear[1], linear[2])) +
          glm::length(glm::cross(linear[2], linear[0]))) /
         3;
}

}  // namespace

AreaLightTable add_area_lights(const GpuScene& gpu_scene, Tables& tables) {
  const SceneData& scene = gpu_scene.scene();
  const Material plain{.emission = glm::vec3(1)};  // stands for all that have no texture
  std::map<std::pair<std::uint32_t, const Material*>, MeshGlow> glows;
  std::vector<double> powers;
  std::vector<gpu::Table> triangles;
  int area_lights = 0;
  for (const std::uint32_t index : gpu_scene.instances().sources()) {
    const Instance& instance = scene.instances[index];
    const Material* only = instance.material ? &scene.materials[*instance.material] : nullptr;
    double scale = area_scale(glm::dmat3(instance.world_from_object));
    if (only != nullptr && !only->texture(TextureSlot::emission)) {
      scale *= strength_of(*std::exchange(only, &plain));
    }
    MeshGlow glow;
    if (scale > 0) {
      const auto [place, is_new] = glows.try_emplace({instance.mesh, only});
      if (is_new) place->second = add_mesh(gpu_scene, instance.mesh, only, tables);
      glow = place->second;
    }
    powers.push_back(scale * glow.power);
    triangles.push_back(glow.table);
    area_lights += glow.area_lights;
  }
  double brightest = 0;
  for (const Material& material : scene.materials)
    brightest = std::max(brightest, strength_of(material));
  return {tables.add_parent(powers, triangles), area_lights,
          std::accumulate(powers.begin(), powers.end(), 0.0), brightest};
}

}  // namespace rayster
