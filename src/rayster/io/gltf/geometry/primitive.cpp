#include "rayster/io/gltf/geometry/primitive.hpp"

#include "rayster/io/gltf/codecs/draco.hpp"

namespace rayster::gltf {

namespace {

std::size_t triangles_in(int mode, std::size_t corners) {
  return mode == TINYGLTF_MODE_TRIANGLES ? corners / 3 : std::max<std::size_t>(corners, 2) - 2;
}

// Which of the corners make triangle `i`, counter-clockwise.
glm::uvec3 corners_of(int mode, glm::uint i) {
  if (mode == TINYGLTF_MODE_TRIANGLE_STRIP) return {i, i + 1 + i % 2, i + 2 - i % 2};
  if (mode == TINYGLTF_MODE_TRIANGLE_FAN) return {i + 1, i + 2, 0};
  return {3 * i, 3 * i + 1, 3 * i + 2};
}

std::vector<glm::uvec3> read_triangles(const Document& document,
                                       const tinygltf::Primitive& primitive,
                                       const Accessor& positions) {
  std::optional<Accessor> indices;
  if (primitive.indices >= 0) {
    indices.emplace(document, primitive.indices);
    indices->require_width("an index", 1, 1).require_unsigned("an index");
  }
  const Accessor& corners = indices ? *indices : positions;
  if (primitive.mode == TINYGLTF_MODE_TRIANGLES && corners.count() % 3 != 0) {
    corners.fail(fmt::format("{} corners do not make whole triangles", corners.count()));
  }
  std::vector<glm::uvec3> triangles(triangles_in(primitive.mode, corners.count()));
  for (glm::uint i = 0; i < triangles.size(); ++i) {
    triangles[i] = corners_of(primitive.mode, i);
    for (int corner = 0; indices && corner < 3; ++corner) {
      const auto vertex = static_cast<glm::uint>(indices->at(triangles[i][corner]).x);
      if (vertex >= positions.count()) {
        indices->fail(fmt::format("element {} names vertex {}, of {}", triangles[i][corner], vertex,
                                  positions.count()));
      }
      triangles[i][corner] = vertex;
    }
  }
  return triangles;
}

// Adds those that are not there yet.
void open_attributes(const Document& document, const std::map<std::string, int>& accessors,
                     Attributes& attributes) {
  for (const auto& [name, index] : accessors) {
    Accessor& accessor = attributes.try_emplace(name, document, index).first->second;
    if (name.starts_with("COLOR_")) accessor.normalize();  // some exporters forget to say so
  }
}

void check_attributes(const Attributes& attributes, std::size_t vertices) {
  for (const auto& [name, accessor] : attributes) {
    if (name.starts_with('_')) continue;  // an application's own
    accessor.require_count(name, vertices);
    if (name == "POSITION" || name == "NORMAL") accessor.require_width(name, 3, 3);
    if (name == "TANGENT" || name.starts_with("COLOR_")) accessor.require_width(name, 3, 4);
    if (name.starts_with("TEXCOORD_")) accessor.require_width(name, 2, 2);
    if (name.starts_with("WEIGHTS_")) accessor.require_width(name, 4, 4);
    if (name.starts_with("JOINTS_")) accessor.require_width(name, 4, 4).require_unsigned(name);
  }
}

}  // namespace

bool has_triangles(const tinygltf::Primitive& primitive) {
  return primitive.mode >= TINYGLTF_MODE_TRIANGLES && primitive.attributes.contains("POSITION");
}

std::size_t stated_triangles(const Document& document, const tinygltf::Primitive& primitive) {
  if (!has_triangles(primitive)) return 0;
  const int corners =
      primitive.indices >= 0 ? primitive.indices : primitive.attributes.at("POSITION");
  return triangles_in(primitive.mode, document.model.accessors[corners].count);
}

Primitive read_primitive(const Document& document, int mesh, const tinygltf::Primitive& primitive) {
  const tinygltf::Value* draco = find_extension(primitive.extensions, "KHR_draco_mesh_compression");
  Primitive result = draco != nullptr ? decompress(document, mesh, primitive, *draco) : Primitive{};
  open_attributes(document, primitive.attributes, result.attributes);
  const Accessor& positions = result.attributes.at("POSITION");
  check_attributes(result.attributes, positions.count());
  for (const std::map<std::string, int>& target : primitive.targets) {
    open_attributes(document, target, result.targets.emplace_back());
    check_attributes(result.targets.back(), positions.count());
  }
  if (draco == nullptr) result.triangles = read_triangles(document, primitive, positions);
  return result;
}

}  // namespace rayster::gltf
