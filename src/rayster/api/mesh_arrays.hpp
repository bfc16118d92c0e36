// A caller's arrays -> meshes. Whatever is wrong with them is an InputError.
#pragma once

#include <rayster/scene.hpp>

#include "rayster/scene/scene_data.hpp"

namespace rayster {

/// A model of one mesh and one instance.
SceneData model_from_arrays(const MeshArrays& arrays);

std::size_t count_of(const Points& points);

/// Vertices that are ready for a mesh.
struct PlacedVertices {
  std::vector<glm::vec3> positions;
  glm::dmat4 object_from_mesh{1};  ///< its origin moves if the floats need that
  Box box;                         ///< of the positions that triangles use
};

/// Those of `points` from `first` on, in object space, as `count` vertices of these triangles.
PlacedVertices place_vertices(const Points& points, std::size_t first, std::size_t count,
                              std::span<const glm::uvec3> triangles,
                              const glm::dmat4& object_from_mesh);

/// Gives a mesh new positions, and smooth normals for them where it had any.
void deform(Mesh& mesh, std::vector<glm::vec3> positions);

}  // namespace rayster
