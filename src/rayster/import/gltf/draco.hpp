// KHR_draco_mesh_compression. tinygltf can call Draco itself, but it trusts the extension's indices
// and skips a primitive that fails to decode.
#pragma once

#include "rayster/import/gltf/primitive.hpp"

namespace rayster::gltf {

/// The triangles, and those of the attributes that `extension` holds.
Primitive decompress(const Document& document, int mesh, const tinygltf::Primitive& primitive,
                     const tinygltf::Value& extension);

}  // namespace rayster::gltf
