#include "rayster/io/gltf/geometry/primitive.hpp"

#include "rayster/io/gltf/codecs/draco.hpp"

namespace rayster::gltf {

namespace {

std::size_t triangles_in(Topology topology, std::size_t corners) {
  return topology == Topology::triangles ? corners / 3 : std::max<std::size_t>(corners, 2) - 2;
}

// Which of the corners make triangle `i`, counter-clockwise.
glm::uvec3 corners_of(Topology topology, glm::uint i) {
  if (topology == Topology::strip) return {i, i + 1 + i % 2, i + 2 - i % 2};
  if (topology == Topology::fan) return {i + 1, i + 2, 0};
  return {3 * i, 3 * i + 1, 3 * i + 2};
}

std::vector<glm::uvec3> read_triangles(const Document& document, const StoredPrimitive& primitive,
                                       const Accessor& positions) {
  std::optional<Accessor> indices;
  if (primitive.indices) {
    indices.emplace(document, *primitive.indices);
    indices->require_width("an index", 1, 1).require_unsigned("an index");
  }
  const Accessor& corners = indices ? *indices : positions;
  if (primitive.topology == Topology::triangles && corners.count() % 3 != 0) {
    corners.fail(fmt::format("{} corners do not make whole triangles", corners.count()));
  }
  std::vector<glm::uvec3> triangles(triangles_in(primitive.topology, corners.count()));
  for (glm::uint i = 0; i < triangles.size(); ++i) {
    triangles[i] = corners_of(primitive.topology, i);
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

Accessor checked_attribute(const std::string& name, Accessor accessor, std::size_t vertices) {
  accessor.require_count(name, vertices);
  if (name == "POSITION" || name == "NORMAL") accessor.require_width(name, 3, 3);
  if (name == "TANGENT" || name == "COLOR_0") accessor.require_width(name, 3, 4);
  if (name.starts_with("TEXCOORD_")) accessor.require_width(name, 2, 2);
  if (name.starts_with("WEIGHTS_")) accessor.require_width(name, 4, 4);
  if (name.starts_with("JOINTS_")) accessor.require_width(name, 4, 4).require_unsigned(name);
  if (name == "COLOR_0") accessor.normalize();  // some exporters forget to say so
  return accessor;
}

// Those that are among `decompressed` are taken from there.
Attributes open_attributes(const Document& document, const AttributeIndices& indices,
                           const Attributes& decompressed, std::size_t vertices) {
  Attributes attributes;
  for (const auto& entry : indices) {
    const std::string& name = entry.first;
    read_attribute(document, name, [&] {
      Accessor accessor =
          decompressed.contains(name) ? decompressed.at(name) : Accessor(document, entry.second);
      attributes.emplace(name, checked_attribute(name, std::move(accessor), vertices));
    });
  }
  return attributes;
}

}  // namespace

bool has_triangles(const StoredPrimitive& primitive) {
  return primitive.topology >= Topology::triangles && primitive.attributes.contains("POSITION");
}

std::size_t stated_triangles(const Document& document, const StoredPrimitive& primitive) {
  if (!has_triangles(primitive)) return 0;
  const Index corners = primitive.indices.value_or(primitive.attributes.at("POSITION"));
  return triangles_in(primitive.topology, document.accessors[corners].count);
}

Primitive read_primitive(const Document& document, Index mesh, const StoredPrimitive& primitive) {
  std::optional<Primitive> decompressed = decompress(document, mesh, primitive);
  Primitive result;
  AttributeIndices wanted = primitive.attributes;
  std::size_t vertices = document.accessors[wanted.at("POSITION")].count;
  if (decompressed) {
    result = std::move(*decompressed);
    vertices = result.attributes.at("POSITION").count();
    // What the stream failed to give would read as zeros.
    std::erase_if(wanted, [&](const auto& entry) {
      return primitive.draco->attribute_ids.contains(entry.first) &&
             !result.attributes.contains(entry.first);
    });
  }
  result.attributes = open_attributes(document, wanted, result.attributes, vertices);
  for (const AttributeIndices& target : primitive.targets) {
    result.targets.push_back(open_attributes(document, target, {}, vertices));
  }
  if (!decompressed) {
    result.triangles = read_triangles(document, primitive, result.attributes.at("POSITION"));
  }
  return result;
}

}  // namespace rayster::gltf
