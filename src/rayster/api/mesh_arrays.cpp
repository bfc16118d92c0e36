#include "rayster/api/mesh_arrays.hpp"

#include <algorithm>
#include <numeric>

#include <glm/gtc/matrix_transform.hpp>

#include "rayster/api/validate.hpp"
#include "rayster/base/error.hpp"
#include "rayster/base/limits.hpp"
#include "rayster/io/mesh/polygons.hpp"

namespace rayster {
namespace {

template <typename Value>
std::vector<Value> vertex_attribute(const char* name, std::span<const Value> values,
                                    std::size_t vertices, float low, float high) {
  if (!values.empty() && values.size() != vertices) {
    throw input_error("{}: there are {}, for {} vertices", name, values.size(), vertices);
  }
  for (std::size_t i = 0; i < values.size(); ++i) {
    for (int k = 0; k < Value::length(); ++k) {
      if (values[i][k] >= low && values[i][k] <= high) continue;
      throw input_error("{}[{}]: expected numbers from {:g} to {:g}, not {:g}", name, i, low, high,
                        values[i][k]);
    }
  }
  return {values.begin(), values.end()};
}

void require_faces_in_range(std::span<const glm::uvec3> faces, std::size_t vertices) {
  if (faces.size() > limits::triangles) throw input_error("faces: {}", too_many_triangles());
  if (vertices > 3 * limits::triangles) {
    throw input_error("vertices: more than the limit of {}", 3 * limits::triangles);
  }
  for (std::size_t i = 0; i < faces.size(); ++i) {
    const std::uint32_t most = std::max({faces[i].x, faces[i].y, faces[i].z});
    if (most >= vertices) {
      throw input_error("faces[{}]: it names vertex {}, and there are {}", i, most, vertices);
    }
  }
}

Material material_for(const MeshArrays& arrays) {
  if (arrays.material) return *arrays.material;
  Material material = default_material();
  if (!arrays.colors.empty()) material.base_color = glm::vec3(1);
  return material;
}

// For each vertex, one of those with its position and its normal: a seam in the UVs splits them.
std::vector<std::uint32_t> smoothing_groups(const Mesh& mesh) {
  std::vector<std::uint32_t> groups(mesh.positions.size());
  std::iota(groups.begin(), groups.end(), 0);
  if (mesh.uvs[0].empty()) return groups;
  const auto key = [&](std::uint32_t i) {
    const glm::vec3 &position = mesh.positions[i], &normal = mesh.normals[i];
    return std::array{position.x, position.y, position.z, normal.x, normal.y, normal.z};
  };
  std::vector<std::uint32_t> order = groups;
  std::ranges::sort(order, {}, key);
  for (std::size_t i = 1; i < order.size(); ++i) {
    if (key(order[i]) == key(order[i - 1])) groups[order[i]] = groups[order[i - 1]];
  }
  return groups;
}

}  // namespace

std::size_t count_of(const Points& points) {
  return std::visit([](auto span) { return span.size(); }, points);
}

PlacedVertices place_vertices(const Points& points, std::size_t first, std::size_t count,
                              std::span<const glm::uvec3> triangles,
                              const glm::dmat4& object_from_mesh) {
  const glm::dmat3 inverse = glm::inverse(glm::dmat3(object_from_mesh));
  const auto in_mesh = [&](std::size_t i) {
    const glm::dvec3 point =
        std::visit([&](auto span) { return glm::dvec3(span[first + i]); }, points);
    return inverse * (point - glm::dvec3(object_from_mesh[3]));
  };
  std::vector<bool> used(count);
  for (const glm::uvec3& triangle : triangles)
    used[triangle.x] = used[triangle.y] = used[triangle.z] = true;

  Box box;
  for (std::size_t i = 0; i < count; ++i) {
    if (!used[i]) continue;
    if (!within_reach(in_mesh(i))) {
      throw input_error("vertices[{}]: it is NaN, or beyond the largest coordinate, {:g}",
                        first + i, limits::coordinate);
    }
    box.grow(in_mesh(i));
  }

  const glm::dvec3 origin = origin_for(box);
  PlacedVertices placed{std::vector<glm::vec3>(count), glm::translate(object_from_mesh, origin)};
  FloatBox rounded;
  for (std::size_t i = 0; i < count; ++i) {
    // A grid made from a depth map has NaN where no triangle goes.
    placed.positions[i] = used[i] || within_reach(in_mesh(i)) ? in_mesh(i) - origin : glm::dvec3(0);
    if (used[i]) rounded.grow(placed.positions[i]);
  }
  if (!rounded.empty()) placed.box = {rounded.low, rounded.high};
  return placed;
}

SceneData model_from_arrays(const MeshArrays& arrays) {
  const std::size_t count = count_of(arrays.vertices);
  require_faces_in_range(arrays.faces, count);
  PlacedVertices placed = place_vertices(arrays.vertices, 0, count, arrays.faces, glm::dmat4(1));

  constexpr auto most = static_cast<float>(limits::coordinate);
  SceneData model{.instances = {{.world_from_object = placed.object_from_mesh}},
                  .materials = {material_for(arrays)}};
  validate_material(model.materials[0], arrays.images);
  model.images.assign(arrays.images.begin(), arrays.images.end());
  Mesh& mesh = model.meshes.emplace_back();
  mesh.positions = std::move(placed.positions);
  mesh.normals = vertex_attribute("normals", arrays.normals, count, -most, most);
  mesh.uvs[0] = vertex_attribute("uv", arrays.uvs, count, -most, most);
  mesh.colors = vertex_attribute("colors", arrays.colors, count, 0, 1);
  mesh.triangles.assign(arrays.faces.begin(), arrays.faces.end());
  mesh.materials.resize(mesh.triangles.size());

  const auto& textures = model.materials[0].textures;
  const bool textured = std::ranges::any_of(textures, &std::optional<Texture>::has_value);
  if (textured && mesh.uvs[0].empty() && count > 0) throw input_error("uv: a texture needs them");
  return model;
}

void deform(Mesh& mesh, std::vector<glm::vec3> positions) {
  if (!mesh.normals.empty()) {
    const std::vector<std::uint32_t> groups = smoothing_groups(mesh);
    std::vector<glm::dvec3> sums(positions.size(), glm::dvec3(0));
    for (const glm::uvec3& triangle : mesh.triangles) {
      const glm::dvec3 first = positions[triangle.x];
      const glm::dvec3 area = glm::cross(glm::dvec3(positions[triangle.y]) - first,
                                         glm::dvec3(positions[triangle.z]) - first);
      for (int corner = 0; corner < 3; ++corner) sums[groups[triangle[corner]]] += area;
    }
    for (std::size_t i = 0; i < positions.size(); ++i) {
      const double length = glm::length(sums[groups[i]]);
      const bool smooth = mesh.normals[i] != glm::vec3(0);
      if (smooth && length > 0) mesh.normals[i] = sums[groups[i]] / length;
    }
  }
  mesh.positions = std::move(positions);
  mesh.tangents.clear();
  mesh.revision.renew();
}

}  // namespace rayster
