#include "rayster/io/gltf/geometry/meshes.hpp"

#include <algorithm>

#include <glm/geometric.hpp>

#include "rayster/base/limits.hpp"
#include "rayster/io/gltf/geometry/primitive.hpp"

namespace rayster::gltf {

namespace {

// Renumbers the triangles from `first` on, and returns the old number of each new vertex. Many
// primitives may share one long array of vertices, and each keeps only those that it uses.
std::vector<std::uint32_t> keep_used_vertices(std::vector<glm::uvec3>& triangles, glm::uint first) {
  glm::uint lowest = UINT32_MAX, highest = 0;
  for (const glm::uvec3& triangle : triangles) {
    lowest = std::min({lowest, triangle.x, triangle.y, triangle.z});
    highest = std::max({highest, triangle.x, triangle.y, triangle.z});
  }
  constexpr glm::uint unused = UINT32_MAX;
  std::vector<glm::uint> renumbered(highest - lowest + std::size_t{1}, unused);
  std::vector<std::uint32_t> kept;
  for (glm::uvec3& triangle : triangles) {
    for (int corner = 0; corner < 3; ++corner) {
      glm::uint& number = renumbered[triangle[corner] - lowest];
      if (number == unused) {
        number = first + static_cast<glm::uint>(kept.size());
        kept.push_back(triangle[corner]);
      }
      triangle[corner] = number;
    }
  }
  return kept;
}

// One attribute of a primitive, with its morph targets added.
class Morphed {
 public:
  Morphed(const Primitive& primitive, const std::string& name, std::span<const double> weights) {
    if (!primitive.attributes.contains(name)) return;
    base_ = &primitive.attributes.at(name);
    for (std::size_t i = 0; i < std::min(weights.size(), primitive.targets.size()); ++i) {
      const auto target = primitive.targets[i].find(name);
      if (weights[i] == 0 || target == primitive.targets[i].end()) continue;
      const bool has_w = target->second.width() == 4;
      targets_.emplace_back(&target->second, weights[i] * glm::dvec4(1, 1, 1, has_w));
    }
  }

  explicit operator bool() const { return base_ != nullptr; }

  glm::dvec4 at(std::size_t vertex) const {
    glm::dvec4 value = base_->at(vertex);
    for (const auto& [target, weight] : targets_) value += weight * target->at(vertex);
    return value;
  }

 private:
  const Accessor* base_ = nullptr;
  std::vector<std::pair<const Accessor*, glm::dvec4>> targets_;
};

// Linear blend skinning.
class Skinning {
 public:
  Skinning(const Primitive& primitive, const MeshPose& pose) : pose_(pose) {
    for (int set = 0; !pose.joints.empty(); ++set) {
      const auto joints = primitive.attributes.find(fmt::format("JOINTS_{}", set));
      const auto weights = primitive.attributes.find(fmt::format("WEIGHTS_{}", set));
      if (joints == primitive.attributes.end() || weights == primitive.attributes.end()) break;
      sets_.emplace_back(&joints->second, &weights->second);
    }
  }

  /// Nothing if the vertex stays where it is.
  std::optional<glm::dmat4> at(std::size_t vertex) const {
    glm::dmat4 sum(0);
    double total = 0;
    for (const auto& [joint_set, weight_set] : sets_) {
      const glm::dvec4 joints = joint_set->at(vertex), weights = weight_set->at(vertex);
      for (int i = 0; i < 4; ++i) {
        if (weights[i] <= 0) continue;
        const auto joint = static_cast<std::size_t>(joints[i]);
        if (joint >= pose_.joints.size()) {
          joint_set->fail(
              fmt::format("element {} names joint {}, of {}", vertex, joint, pose_.joints.size()));
        }
        sum += weights[i] * pose_.joints[joint];
        total += weights[i];
      }
    }
    return total > 0 ? sum / total : pose_.applied;
  }

 private:
  const MeshPose& pose_;
  std::vector<std::pair<const Accessor*, const Accessor*>> sets_;
};

glm::vec3 unit_or_zero(const glm::dvec3& v) {
  const double length = glm::length(v);
  return std::isnormal(length) ? v / length : glm::dvec3(0);
}

// Turns normals as the inverse transpose does, but exists for a matrix that flattens too.
glm::dmat3 cofactors(const glm::dmat3& m) {
  return {glm::cross(m[1], m[2]), glm::cross(m[2], m[0]), glm::cross(m[0], m[1])};
}

// Appends to an array that earlier primitives may have left short.
template <typename Value>
void put(std::vector<Value>& values, std::size_t index, const Value& value, float filler = 0) {
  values.resize(index, Value(filler));
  values.push_back(value);
}

void append_vertices(const Primitive& primitive, const std::vector<std::uint32_t>& vertices,
                     const MeshPose& pose, std::span<const double> weights, PosedMesh& posed) {
  const auto attribute = [&](const char* name) { return Morphed(primitive, name, weights); };
  const Morphed positions = attribute("POSITION"), normals = attribute("NORMAL");
  const Morphed tangents = attribute("TANGENT"), colors = attribute("COLOR_0");
  const std::array uvs{attribute("TEXCOORD_0"), attribute("TEXCOORD_1")};
  const Skinning skinning(primitive, pose);

  Mesh& mesh = posed.mesh;
  for (const std::uint32_t vertex : vertices) {
    const std::size_t index = mesh.positions.size();
    const std::optional<glm::dmat4> matrix = skinning.at(vertex);
    const glm::dmat3 linear = matrix ? glm::dmat3(*matrix) : glm::dmat3(1);
    const float mirror = glm::determinant(linear) < 0 ? -1 : 1;
    const glm::dvec3 position = matrix ? *matrix * positions.at(vertex) : positions.at(vertex);
    if (matrix && index == 0) posed.origin = position;
    mesh.positions.emplace_back(position - posed.origin);

    if (normals) {
      put(mesh.normals, index,
          mirror * unit_or_zero(cofactors(linear) * glm::dvec3(normals.at(vertex))));
    }
    if (normals && tangents) {
      const glm::dvec4 tangent = tangents.at(vertex);
      const glm::vec3 direction = unit_or_zero(linear * glm::dvec3(tangent));
      const float handedness = direction == glm::vec3(0) ? 0.0F : tangent.w < 0 ? -mirror : mirror;
      put(mesh.tangents, index, glm::vec4(direction, handedness));
    }
    for (std::size_t set = 0; set < uvs.size(); ++set) {
      if (uvs[set]) put(mesh.uvs[set], index, glm::vec2(uvs[set].at(vertex)));
    }
    if (colors) put(mesh.colors, index, glm::vec4(glm::clamp(colors.at(vertex), 0.0, 1.0)), 1);
  }
}

bool is_within_reach(const glm::vec3& position) {
  return glm::all(
      glm::lessThanEqual(glm::abs(position), glm::vec3(static_cast<float>(limits::coordinate))));
}

template <typename Value>
void complete(std::vector<Value>& values, std::size_t count, float filler = 0) {
  if (!values.empty()) values.resize(count, Value(filler));
  values.shrink_to_fit();
}

}  // namespace

PosedMesh build_mesh(const Document& document, const MeshPose& pose,
                     std::uint32_t default_material) {
  PosedMesh posed;
  Mesh& mesh = posed.mesh;
  const tinygltf::Mesh& stored = document.model.meshes[pose.mesh];
  const std::span<const double> weights =
      pose.morph_weights.empty() ? std::span(stored.weights) : pose.morph_weights;
  mesh.name = stored.name;
  for (const tinygltf::Primitive& source : stored.primitives) {
    if (!has_triangles(source)) continue;
    Primitive primitive = read_primitive(document, pose.mesh, source);
    if (primitive.triangles.empty()) continue;
    const auto first = static_cast<glm::uint>(mesh.positions.size());
    append_vertices(primitive, keep_used_vertices(primitive.triangles, first), pose, weights,
                    posed);
    mesh.triangles.insert(mesh.triangles.end(), primitive.triangles.begin(),
                          primitive.triangles.end());
    mesh.materials.resize(mesh.triangles.size(),
                          source.material >= 0 ? source.material : default_material);
  }
  if (pose.clockwise) {
    for (glm::uvec3& triangle : mesh.triangles) std::swap(triangle.y, triangle.z);
  }
  if (!std::ranges::all_of(mesh.positions, is_within_reach)) {
    document.fail("meshes", pose.mesh,
                  fmt::format("a vertex, once posed, lies beyond {:g}", limits::coordinate));
  }
  const std::size_t count = mesh.positions.size();
  complete(mesh.positions, count);
  complete(mesh.normals, count);
  complete(mesh.tangents, count);
  for (std::vector<glm::vec2>& uvs : mesh.uvs) complete(uvs, count);
  complete(mesh.colors, count, 1);
  return posed;
}

}  // namespace rayster::gltf
