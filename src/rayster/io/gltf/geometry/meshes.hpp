// A glTF mesh in one pose -> a Mesh.
#pragma once

#include <optional>
#include <span>

#include "rayster/io/gltf/file/document.hpp"

namespace rayster::gltf {

/// All that decides where a mesh's vertices lie.
struct MeshPose {
  int mesh = 0;
  std::span<const double> morph_weights;  ///< empty: the mesh's own
  std::span<const glm::dmat4> joints;     ///< world from bind pose; empty without a skin
  std::optional<glm::dmat4> applied;      ///< moves the vertices that no joint does
  bool clockwise = false;  ///< a mirroring node's triangles, which no instance will mirror back
};

struct PosedMesh {
  Mesh mesh;
  glm::dvec3 origin{0};  ///< what was taken off its positions to keep their precision
};

/// Joins the mesh's primitives. One that names no material gets `default_material`.
PosedMesh build_mesh(const Document& document, const MeshPose& pose,
                     std::uint32_t default_material);

}  // namespace rayster::gltf
