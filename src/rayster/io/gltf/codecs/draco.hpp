// KHR_draco_mesh_compression. tinygltf can call Draco itself, but it trusts the extension's indices
// and skips a primitive that fails to decode.
#pragma once

#include "rayster/io/gltf/geometry/primitive.hpp"

namespace rayster::gltf {

/// The most that `decompress` will give, by the stream's header. 0 for a primitive without Draco.
std::size_t compressed_triangles(const Document& document, const tinygltf::Primitive& primitive);

/// The triangles, and those of the attributes that `extension` holds.
Primitive decompress(const Document& document, int mesh, const tinygltf::Primitive& primitive,
                     const tinygltf::Value& extension);

}  // namespace rayster::gltf
