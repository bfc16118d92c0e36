// A glTF mesh in one pose -> a Mesh.
#pragma once

#include <optional>
#include <span>

#include "rayster/io/gltf/file/document.hpp"

namespace rayster::gltf {

/// All that decides where a mesh's vertices lie.
struct MeshPose {
  Index mesh = 0;
  std::span<const double> morph_weights;  ///< empty: the mesh's own
  std::span<const glm::dmat4> joints;     ///< world from bind pose; empty without a skin
  std::optional<glm::dmat4> applied;      ///< moves the vertices that no joint does
  bool mirrored = false;  ///< its node mirrors, so its triangles are clockwise from the front
};

struct PosedMesh {
  Mesh mesh;
  /// Its instances must apply this. It holds an offset that was taken off the positions to keep
  /// their precision, and the mirror that makes the file's order of corners counter-clockwise.
  glm::dmat4 posed_from_stored{1};
};

/// Joins the mesh's primitives, with their triangles, corners and used vertices in the file's
/// order. One that names no material gets `default_material`.
PosedMesh build_mesh(const Document& document, const MeshPose& pose,
                     std::uint32_t default_material);

}  // namespace rayster::gltf
