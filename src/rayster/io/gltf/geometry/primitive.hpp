// A primitive's triangles and vertex attributes, however the file stores them.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "rayster/io/gltf/file/accessor.hpp"

namespace rayster::gltf {

/// By name, as in POSITION and TEXCOORD_0.
using Attributes = std::map<std::string, Accessor>;

struct Primitive {
  Attributes attributes;              ///< POSITION is one of them; all have the same count
  std::vector<Attributes> targets;    ///< each morph target's displacements
  std::vector<glm::uvec3> triangles;  ///< within that count, in the file's order
};

/// Not points or lines, and not without positions.
bool has_triangles(const StoredPrimitive& primitive);

/// As the file states it, without decoding anything.
std::size_t stated_triangles(const Document& document, const StoredPrimitive& primitive);

/// Calls `read`. If that fails for an attribute of appearance, the primitive goes without it.
template <typename Read>
void read_attribute(const Document& document, std::string_view name, const Read& read) {
  if (is_appearance(name)) {
    document.repairs.attempt(read);
  } else {
    read();
  }
}

/// `primitive` has triangles, and belongs to `mesh`.
Primitive read_primitive(const Document& document, Index mesh, const StoredPrimitive& primitive);

}  // namespace rayster::gltf
