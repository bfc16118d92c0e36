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
  std::vector<glm::uvec3> triangles;  ///< within that count
};

/// Not points or lines, and not without positions.
bool has_triangles(const tinygltf::Primitive& primitive);

/// As the file states it, without decoding anything.
std::size_t stated_triangles(const Document& document, const tinygltf::Primitive& primitive);

/// `primitive` has triangles, and belongs to `mesh`.
Primitive read_primitive(const Document& document, int mesh, const tinygltf::Primitive& primitive);

}  // namespace rayster::gltf
