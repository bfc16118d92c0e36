// Builds the scene of a format whose nodes place meshes that they may share.
#pragma once

#include "rayster/io/mesh/repairs.hpp"

namespace rayster {

/// Keeps to the limits on triangles and instances. Its InputErrors name no file and no place.
class Placement {
 public:
  explicit Placement(Repairs& repairs) : repairs_(repairs) {}

  /// Takes the mesh of a scene that has one at most. The instance holds that mesh's offset.
  std::optional<Instance> add_mesh(SceneData single);

  /// What is placed from now on has the next id.
  void start_object(std::string name, const glm::dmat4& world_from_object);

  /// A matrix that scales to a point hides the mesh. Rays cannot undo one that flattens it, so that
  /// is applied to a copy of the vertices.
  void place(Instance instance, const glm::dmat4& world_from_node);

  /// Without materials. Throws if nothing was placed.
  SceneData scene() &&;

 private:
  std::uint32_t keep(Mesh mesh);

  Repairs& repairs_;
  SceneData scene_;
  std::size_t triangles_ = 0;
};

}  // namespace rayster
