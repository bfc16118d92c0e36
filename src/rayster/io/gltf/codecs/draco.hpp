// KHR_draco_mesh_compression, which compresses a primitive.
#pragma once

#include "rayster/io/gltf/geometry/primitive.hpp"

namespace rayster::gltf {

/// The most that `decompress` will give, by the stream's header. 0 for a primitive without Draco.
std::size_t compressed_triangles(const Document& document, const StoredPrimitive& primitive);

/// The triangles, and those of the attributes that the stream holds. Nothing if the primitive is to
/// be read from its accessors: it has no stream, or the build has no Draco and there is a fallback.
std::optional<Primitive> decompress(const Document& document, Index mesh,
                                    const StoredPrimitive& primitive);

}  // namespace rayster::gltf
