#include "rayster/io/mesh/colors.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <glm/gtc/color_space.hpp>

#include "rayster/io/mesh/smooth.hpp"

namespace rayster {

namespace {

// Floats overshoot 1 where a solver or an exposure made them, but seldom far, nor to whole numbers.
bool are_bytes(const std::vector<glm::vec4>& colors) {
  std::size_t lit = 0, over = 0, far_over = 0;
  bool whole = true;
  for (const glm::vec4& color : colors) {
    const double brightest = largest(glm::dvec3(color));
    if (!(brightest > 0)) continue;
    ++lit;
    over += brightest >= 2 ? 1 : 0;
    far_over += brightest >= 8 ? 1 : 0;
    whole = whole && color == glm::floor(color);
  }
  return 2 * far_over >= lit || (whole && 2 * over > lit);
}

bool is_uniform(const std::vector<glm::vec4>& colors) {
  return std::ranges::adjacent_find(colors, std::not_equal_to()) == colors.end();
}

// Colours belong to positions, so each triangle gets its own, once smoothing has used the shared.
void split_by_color(Polygons& polygons, const std::vector<glm::vec4>& of_triangles) {
  add_smooth_normals(polygons);
  const std::vector<glm::dvec3> shared = std::exchange(polygons.positions, {});
  polygons.colors.clear();
  for (std::size_t i = 0; i < polygons.triangles.size(); ++i) {
    for (Polygons::Corner& corner : polygons.triangles[i].corners) {
      polygons.positions.push_back(shared[corner.position]);
      polygons.colors.push_back(of_triangles[i]);
      corner.position = static_cast<std::uint32_t>(polygons.positions.size() - 1);
    }
  }
}

}  // namespace

glm::vec4 vertex_color(const glm::dvec3& encoded) {
  return {glm::convertSRGBToLinear(glm::vec3(glm::clamp(encoded, 0.0, 1.0))), 1};
}

void decode_colors(std::vector<glm::vec4>& colors, Repairs& repairs, float absent) {
  const double white = are_bytes(colors) ? 255 : 1;
  glm::dvec4 sum(0);
  for (glm::vec4& color : colors) {
    if (color.a < 0) {
      color = {glm::vec3(absent), 1};
    } else if (!std::isnan(color.r)) {
      if (largest(glm::dvec3(color)) >= 2 * white) repairs.note(Damage::bright_color);
      color = vertex_color(glm::dvec3(color) / white);
      sum += color;
    }
  }
  if (!repairs.has(Damage::color)) return;
  const glm::vec4 mean = sum.a > 0 ? glm::vec4(sum / sum.a) : glm::vec4(glm::vec3(absent), 1);
  std::ranges::replace_if(
      colors, [](const glm::vec4& color) { return std::isnan(color.r); }, mean);
}

bool is_filler(const std::vector<glm::vec4>& colors) {
  return colors.empty() || (glm::vec3(colors[0]) == glm::vec3(colors[0].r) && is_uniform(colors));
}

void settle_colors(Polygons& polygons, std::vector<glm::vec4> of_triangles, Repairs& repairs) {
  decode_colors(polygons.colors, repairs);
  if (of_triangles.empty()) return;
  of_triangles.resize(polygons.triangles.size(), no_color);
  decode_colors(of_triangles, repairs, default_material().base_color.r);
  const bool faces_tell_more = polygons.colors.empty() ||
                               (is_filler(polygons.colors) && !is_filler(of_triangles)) ||
                               (is_uniform(polygons.colors) && !is_uniform(of_triangles));
  if (faces_tell_more) split_by_color(polygons, of_triangles);
}

void drop_colors_under(const std::vector<bool>& textured, Mesh& mesh) {
  if (mesh.colors.empty()) return;
  const auto is_textured = [&](std::uint32_t material) -> bool { return textured[material]; };
  if (std::ranges::none_of(mesh.materials, is_textured)) return;
  if (std::ranges::all_of(mesh.materials, is_textured)) {
    mesh.colors = {};
    return;
  }
  std::vector<bool> shows_color(mesh.positions.size());
  for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
    if (is_textured(mesh.materials[i])) continue;
    for (int corner = 0; corner < 3; ++corner) shows_color[mesh.triangles[i][corner]] = true;
  }
  // A vertex that both kinds of triangle share becomes two.
  std::map<std::uint32_t, std::uint32_t> copies;
  const auto copy_of = [&](std::uint32_t vertex) {
    const auto [entry, is_new] = copies.try_emplace(vertex, mesh.positions.size());
    const auto repeat = [&](auto& values) {
      if (!values.empty()) values.push_back(values[vertex]);
    };
    if (is_new) {
      repeat(mesh.positions);
      repeat(mesh.normals);
      repeat(mesh.uvs[0]);
      repeat(mesh.colors);
    }
    return entry->second;
  };
  for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
    if (!is_textured(mesh.materials[i])) continue;
    for (int corner = 0; corner < 3; ++corner) {
      std::uint32_t& vertex = mesh.triangles[i][corner];
      if (shows_color[vertex]) vertex = copy_of(vertex);
      mesh.colors[vertex] = glm::vec4(1);
    }
  }
}

}  // namespace rayster
