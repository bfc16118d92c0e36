#include "rayster/io/gltf/appearance/tangents.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>
#include <tuple>

#include "rayster/base/parallel.hpp"

namespace rayster::gltf {

namespace {

// The texture whose UVs the tangents follow. Nothing if the material needs no tangents.
std::optional<Texture> tangent_texture(const Material& material) {
  for (const TextureSlot slot : {TextureSlot::normal, TextureSlot::clearcoat_normal}) {
    if (material.texture(slot)) return material.texture(slot);
  }
  if (material.anisotropy == 0) return std::nullopt;
  return material.texture(TextureSlot::anisotropy).value_or(Texture{});
}

// Of length 1, or else 0.
glm::dvec3 direction_in_plane(const glm::dvec3& v, const glm::dvec3& normal) {
  const glm::dvec3 projected = v - normal * glm::dot(v, normal);
  const double length = glm::length(projected);
  return std::isnormal(length) ? projected / length : glm::dvec3(0);
}

// A corner's tangent is shared by its fan: the triangles around its vertex that can be reached
// across edges without the UVs turning over. Corner c is corner c % 3 of `triangles[c / 3]`.
class TangentSpace {
 public:
  TangentSpace(Mesh& mesh, const Texture& texture, std::vector<std::uint32_t> triangles)
      : mesh_(mesh),
        texture_(texture),
        triangles_(std::move(triangles)),
        fans_(3 * triangles_.size()) {
    std::iota(fans_.begin(), fans_.end(), 0);
  }

  void generate() {
    weld();
    for (Corner first = 0; first < fans_.size(); first += 3) faces_.push_back(face_at(first));
    join_fans();
    store(fan_tangents());
  }

 private:
  using Corner = std::uint32_t;

  struct Face {
    glm::vec3 tangent{0};  // the way in which u grows, of length 1
    float handedness = 0;  // 0 if its positions or its UVs leave it no tangent
  };

  static Corner next(Corner corner) { return corner - corner % 3 + (corner + 1) % 3; }
  glm::uint& vertex(Corner corner) {
    return mesh_.triangles[triangles_[corner / 3]][static_cast<int>(corner % 3)];
  }
  glm::dvec3 edge(Corner from, Corner to) {
    return glm::dvec3(mesh_.positions[vertex(to)]) - glm::dvec3(mesh_.positions[vertex(from)]);
  }
  glm::dvec2 uv_edge(Corner from, Corner to) {
    const std::vector<glm::vec2>& uvs = mesh_.uvs[texture_.uv_set];
    return glm::dmat2(texture_.uv_transform) *
           (glm::dvec2(uvs[vertex(to)]) - glm::dvec2(uvs[vertex(from)]));
  }

  // Vertices with the same position, normal and UV count as one, however the file indexes them.
  void weld() {
    std::vector<glm::uint> used(fans_.size());
    for (Corner corner = 0; corner < fans_.size(); ++corner) used[corner] = vertex(corner);
    std::ranges::sort(used);
    used.erase(std::unique(used.begin(), used.end()), used.end());

    std::vector<std::pair<std::array<float, 8>, glm::uint>> by_value;
    for (const glm::uint i : used) {
      const glm::vec3 p = mesh_.positions[i], n = mesh_.normals[i];
      const glm::vec2 uv = mesh_.uvs[texture_.uv_set][i];
      by_value.push_back({{p.x, p.y, p.z, n.x, n.y, n.z, uv.x, uv.y}, i});
    }
    std::ranges::sort(by_value);
    std::vector<glm::uint> welded_vertices(used.back() - used.front() + std::size_t{1});
    for (std::size_t i = 0; i < by_value.size(); ++i) {
      if (i == 0 || by_value[i].first != by_value[i - 1].first) ++welded_count_;
      welded_vertices[by_value[i].second - used.front()] = welded_count_ - 1;
    }
    for (Corner corner = 0; corner < fans_.size(); ++corner) {
      welded_.push_back(welded_vertices[vertex(corner) - used.front()]);
    }
  }

  Face face_at(Corner first) {
    const glm::dmat2x3 edges(edge(first, first + 1), edge(first, first + 2));
    const glm::dmat2 uv_edges(uv_edge(first, first + 1), uv_edge(first, first + 2));
    const double uv_area = glm::determinant(uv_edges);
    const glm::dvec3 along_u = edges * glm::dvec2(uv_edges[1].y, -uv_edges[0].y);
    const bool collapsed =
        edges[0] == edges[1] || edges[0] == glm::dvec3(0) || edges[1] == glm::dvec3(0);
    if (collapsed || uv_area == 0 || !std::isnormal(glm::length(along_u))) return {};
    // The bitangent points up the image, where v shrinks.
    return {glm::sign(uv_area) * glm::normalize(along_u), uv_area < 0 ? 1.0F : -1.0F};
  }

  Corner fan_of(Corner corner) {
    while (fans_[corner] != corner) corner = fans_[corner] = fans_[fans_[corner]];
    return corner;
  }

  // Two triangles are neighbours if they run along one edge in opposite directions.
  void join_fans() {
    using Edge = std::tuple<glm::uint, glm::uint, Corner>;
    std::vector<Edge> rising, falling;
    for (Corner corner = 0; corner < fans_.size(); ++corner) {
      if (faces_[corner / 3].handedness == 0) continue;
      const glm::uint from = welded_[corner], to = welded_[next(corner)];
      (from < to ? rising : falling).emplace_back(std::min(from, to), std::max(from, to), corner);
    }
    std::ranges::sort(rising);
    std::ranges::sort(falling);
    for (auto up = rising.begin(), down = falling.begin();
         up != rising.end() && down != falling.end();) {
      const auto [up_low, up_high, a] = *up;
      const auto [down_low, down_high, b] = *down;
      const auto order = std::pair(up_low, up_high) <=> std::pair(down_low, down_high);
      if (std::is_lteq(order)) ++up;
      if (std::is_gteq(order)) ++down;
      if (std::is_neq(order) || faces_[a / 3].handedness != faces_[b / 3].handedness) continue;
      fans_[fan_of(a)] = fan_of(next(b));
      fans_[fan_of(next(a))] = fan_of(b);
    }
  }

  // At each fan's own corner: the mean of its triangles' tangents, each weighted by its angle. Both
  // are taken in the plane of the vertex's normal.
  std::vector<glm::vec4> fan_tangents() {
    std::vector<glm::vec4> tangents(fans_.size(), glm::vec4(0));
    for (Corner corner = 0; corner < fans_.size(); ++corner) {
      const glm::dvec3 normal = mesh_.normals[vertex(corner)];
      const double cosine = glm::dot(direction_in_plane(edge(corner, next(corner)), normal),
                                     direction_in_plane(edge(corner, next(next(corner))), normal));
      const glm::dvec3 tangent = direction_in_plane(faces_[corner / 3].tangent, normal);
      tangents[fan_of(corner)] += glm::vec4(std::acos(std::clamp(cosine, -1.0, 1.0)) * tangent, 0);
    }
    for (Corner corner = 0; corner < fans_.size(); ++corner) {
      const glm::vec3 sum = tangents[corner];
      const bool sound = std::isnormal(glm::dot(sum, sum));
      tangents[corner] =
          sound ? glm::vec4(glm::normalize(sum), faces_[corner / 3].handedness) : glm::vec4(0);
    }
    return tangents;
  }

  glm::uint copy_of(glm::uint original) {
    const auto append = [&](auto& values) {
      if (!values.empty()) values.push_back(values[original]);
    };
    append(mesh_.positions);
    append(mesh_.normals);
    append(mesh_.tangents);
    append(mesh_.colors);
    for (std::vector<glm::vec2>& uvs : mesh_.uvs) append(uvs);
    return static_cast<glm::uint>(mesh_.positions.size() - 1);
  }

  void store(const std::vector<glm::vec4>& tangents) {
    std::vector<glm::vec4> of_welded(welded_count_, glm::vec4(0));
    std::map<std::pair<glm::uint, Corner>, glm::uint> copies;  // by vertex and fan
    for (Corner corner = 0; corner < fans_.size(); ++corner) {
      const glm::vec4& tangent = tangents[fan_of(corner)];
      if (tangent.w == 0) continue;
      of_welded[welded_[corner]] = tangent;
      glm::uint& index = vertex(corner);
      if (mesh_.tangents[index].w != 0 && mesh_.tangents[index] != tangent) {
        const auto [copy, is_new] = copies.try_emplace({index, fan_of(corner)});
        if (is_new) copy->second = copy_of(index);
        index = copy->second;
      }
      mesh_.tangents[index] = tangent;
    }
    // A triangle with no tangent of its own takes its neighbours'.
    for (Corner corner = 0; corner < fans_.size(); ++corner) {
      glm::vec4& tangent = mesh_.tangents[vertex(corner)];
      if (tangent.w == 0) tangent = of_welded[welded_[corner]];
    }
  }

  Mesh& mesh_;
  const Texture& texture_;
  std::vector<std::uint32_t> triangles_;  // of the mesh
  std::vector<Corner> fans_;              // a union-find forest
  std::vector<glm::uint> welded_;         // each corner's vertex, among the distinct ones
  glm::uint welded_count_ = 0;
  std::vector<Face> faces_;
};

// Flat triangles are left alone: the shaders give each the frame of its own UVs.
bool lacks_tangents(const Mesh& mesh, const glm::uvec3& triangle) {
  bool has_normal = false;
  for (int i = 0; i < 3; ++i) {
    if (!mesh.tangents.empty() && mesh.tangents[triangle[i]].w != 0) return false;
    has_normal = has_normal || mesh.normals[triangle[i]] != glm::vec3(0);
  }
  return has_normal;
}

}  // namespace

void add_tangents(SceneData& scene) {
  std::vector<std::optional<Texture>> textures(scene.materials.size());
  std::ranges::transform(scene.materials, textures.begin(), tangent_texture);
  parallel_for(scene.meshes.size(), [&](std::size_t index) {
    Mesh& mesh = scene.meshes[index];
    if (mesh.normals.empty()) return;
    // Primitives share no vertex, so each run of one material stands alone.
    for (std::uint32_t i = 0; i < mesh.triangles.size();) {
      const std::uint32_t material = mesh.materials[i];
      const std::optional<Texture>& texture = textures[material];
      const bool needed = texture && !mesh.uvs[texture->uv_set].empty();
      std::vector<std::uint32_t> run;
      for (; i < mesh.triangles.size() && mesh.materials[i] == material; ++i) {
        if (needed && lacks_tangents(mesh, mesh.triangles[i])) run.push_back(i);
      }
      if (!texture || run.empty()) continue;
      mesh.tangents.resize(mesh.positions.size(), glm::vec4(0));
      TangentSpace(mesh, *texture, std::move(run)).generate();
    }
  });
}

}  // namespace rayster::gltf
