// Which triangles of a changing scene are twins: see scene/twins.hpp.
#pragma once

#include <optional>
#include <vector>

#include "rayster/render/gpu_scene/meshes.hpp"

namespace rayster {

/// A mesh is searched once, together with those that come or lie with it. Twins in two meshes then
/// hold for as long as each instance of the one has the other in the same place beside it, so
/// moving an object costs no search.
class TwinTracker {
 public:
  /// Call it after `meshes.update`, and whenever the instances have changed.
  void update(const SceneData& scene, GpuMeshes& meshes);

  /// Whether any mesh has twins, or had them when it was searched.
  bool found_any() const { return found_any_; }

 private:
  struct Partner {
    std::uint32_t mesh;
    Revision revision;
    glm::dmat4 own_from_partner;
  };
  struct Known {
    std::optional<Revision> revision;  // of the mesh that was searched
    std::vector<std::uint32_t> twins;  // with its partners in place
    std::vector<Partner> partners;
    std::optional<std::vector<std::uint32_t>> twins_alone;
    std::optional<bool> marked_with_partners;
  };

  void search_new_meshes(const SceneData& scene, const GpuMeshes& meshes);
  std::vector<bool> have_their_partners(const SceneData& scene, const GpuMeshes& meshes) const;

  std::vector<Known> known_;  // for each mesh
  bool found_any_ = false;
};

}  // namespace rayster
