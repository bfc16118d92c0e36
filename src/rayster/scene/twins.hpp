// Twins: faces that coincide and are wound opposite ways. SketchUp's exports, and so ShapeNet, give
// a surface a material on each side like this. Only the twin that faces a ray may stop it.
#pragma once

#include <set>
#include <span>

#include "rayster/scene/mesh.hpp"

namespace rayster {

struct PlacedMesh {
  const Mesh* mesh = nullptr;
  Box box;  ///< in object space
  glm::dmat4 world_from_object{1};
};

struct Twins {
  std::vector<std::uint32_t> triangles;  ///< in rising order
  std::set<std::uint32_t> partners;      ///< the other parts in which their twins lie
};

/// For each part, the triangles whose whole back is covered by triangles that face the other way.
/// The two sides must have the same corners, but may be cut into triangles differently. Where there
/// are none, this takes two passes over the triangles.
std::vector<Twins> find_twins(std::span<const PlacedMesh> parts);

}  // namespace rayster
