#include "rayster/io/gltf/geometry/meshes.hpp"

#include <algorithm>
#include <utility>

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
  for (const glm::uvec3& triangle : triangles) {
    for (int corner = 0; corner < 3; ++corner) renumbered[triangle[corner] - lowest] = 0;
  }
  for (glm::uint i = 0; i < renumbered.size(); ++i) {
    if (renumbered[i] == unused) continue;
    renumbered[i] = first + static_cast<glm::uint>(kept.size());
    kept.push_back(lowest + i);
  }
  for (glm::uvec3& triangle : triangles) {
    for (int corner = 0; corner < 3; ++corner)
      triangle[corner] = renumbered[triangle[corner] - lowest];
  }
  return kept;
}

// False for NaN too.
bool is_within_reach(const glm::dvec4& value) {
  return glm::all(glm::lessThanEqual(glm::abs(value), glm::dvec4(limits::coordinate)));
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

  /// `otherwise` takes the place of a damaged value, and `repairs` hears of the first.
  glm::dvec4 at_or(std::size_t vertex, double otherwise, Repairs& repairs) {
    glm::dvec4 value = base_->unchecked_at(vertex);
    for (const auto& [target, weight] : targets_) value += weight * target->unchecked_at(vertex);
    if (is_within_reach(value)) return value;
    if (!std::exchange(damaged_, true)) {
      repairs.attempt([&] {
        at(vertex);  // names the accessor at fault, unless only the sum is too large
        base_->fail(
            fmt::format("element {}, once morphed, lies beyond {:g}", vertex, limits::coordinate));
      });
    }
    return glm::dvec4(otherwise);
  }

 private:
  bool damaged_ = false;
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
                     const MeshPose& pose, std::span<const double> weights, Repairs& repairs,
                     PosedMesh& posed) {
  const auto attribute = [&](const char* name) { return Morphed(primitive, name, weights); };
  const Morphed positions = attribute("POSITION");
  Morphed normals = attribute("NORMAL"), tangents = attribute("TANGENT"),
          colors = attribute("COLOR_0");
  std::array uvs{attribute("TEXCOORD_0"), attribute("TEXCOORD_1")};
  const Skinning skinning(primitive, pose);

  Mesh& mesh = posed.mesh;
  glm::dvec4& origin = posed.posed_from_stored[3];
  for (const std::uint32_t vertex : vertices) {
    const std::size_t index = mesh.positions.size();
    const std::optional<glm::dmat4> matrix = skinning.at(vertex);
    const glm::dmat3 linear = matrix ? glm::dmat3(*matrix) : glm::dmat3(1);
    const float mirror = glm::determinant(linear) < 0 ? -1 : 1;
    const glm::dvec3 position = matrix ? *matrix * positions.at(vertex) : positions.at(vertex);
    if (matrix && index == 0) origin = {position, 1};
    mesh.positions.emplace_back(position - glm::dvec3(origin));

    if (normals) {
      put(mesh.normals, index,
          mirror * unit_or_zero(cofactors(linear) * glm::dvec3(normals.at_or(vertex, 0, repairs))));
    }
    if (normals && tangents) {
      const glm::dvec4 tangent = tangents.at_or(vertex, 0, repairs);
      const glm::vec3 direction = unit_or_zero(linear * glm::dvec3(tangent));
      const float handedness = direction == glm::vec3(0) ? 0.0F : tangent.w < 0 ? -mirror : mirror;
      put(mesh.tangents, index, glm::vec4(direction, handedness));
    }
    for (std::size_t set = 0; set < uvs.size(); ++set) {
      if (uvs[set]) put(mesh.uvs[set], index, glm::vec2(uvs[set].at_or(vertex, 0, repairs)));
    }
    if (colors) {
      put(mesh.colors, index, glm::vec4(glm::clamp(colors.at_or(vertex, 1, repairs), 0.0, 1.0)), 1);
    }
  }
}

// With its instances mirrored back, the mesh looks the same.
void mirror_in_x(PosedMesh& posed) {
  for (glm::vec3& position : posed.mesh.positions) position.x = -position.x;
  for (glm::vec3& normal : posed.mesh.normals) normal.x = -normal.x;
  for (glm::vec4& tangent : posed.mesh.tangents) tangent *= glm::vec4(-1, 1, 1, -1);
  posed.posed_from_stored[0].x = -1;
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
  const StoredMesh& stored = document.meshes[pose.mesh];
  const std::span<const double> weights =
      pose.morph_weights.empty() ? std::span(stored.morph_weights) : pose.morph_weights;
  mesh.name = stored.name;
  for (const StoredPrimitive& source : stored.primitives) {
    if (!has_triangles(source)) continue;
    Primitive primitive = read_primitive(document, pose.mesh, source);
    if (primitive.triangles.empty()) continue;
    const auto first = static_cast<glm::uint>(mesh.positions.size());
    append_vertices(primitive, keep_used_vertices(primitive.triangles, first), pose, weights,
                    document.repairs, posed);
    mesh.triangles.insert(mesh.triangles.end(), primitive.triangles.begin(),
                          primitive.triangles.end());
    mesh.materials.resize(mesh.triangles.size(),
                          static_cast<std::uint32_t>(source.material.value_or(default_material)));
  }
  if (pose.mirrored) mirror_in_x(posed);
  if (!std::ranges::all_of(mesh.positions, [](glm::vec3 p) { return is_within_reach({p, 0}); })) {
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
