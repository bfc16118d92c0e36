#pragma once

#include <vector>

#include "rayster/render/gpu_scene/records.hpp"
#include "rayster/scene/scene_data.hpp"

namespace rayster {

/// All meshes and their BLASes, end to end in buffer textures. Each mesh's triangles are in the
/// order of its BLAS's leaves, and both renderers read them there.
class GpuMeshes {
 public:
  struct Entry {
    std::uint32_t root = 0;  ///< the link to its BLAS
    std::uint32_t nodes = 0;
    int depth = 0;
    FloatBox box;  ///< empty if it has no triangles
    std::uint32_t first_triangle = 0, first_vertex = 0;
    std::vector<std::uint32_t> order;  ///< the index in Mesh::triangles of each uploaded triangle
    bool opaque = true;                ///< all of its own materials stop all light
    std::vector<bool> twins;           ///< for each of Mesh::triangles, or empty
    Revision revision;
  };

  /// Builds and uploads the BLAS of each mesh that is new or has changed, and makes room for the
  /// scene's TLAS. The others keep theirs, though their links may move. False if all is as it was.
  bool update(const SceneData& scene);

  /// Makes these triangles, and none of the mesh's others, exist only from their fronts.
  void mark_twins(const SceneData& scene, std::size_t mesh,
                  const std::vector<std::uint32_t>& twins);

  const Entry& entry(std::size_t mesh) const { return entries_[mesh]; }
  int blas_depth() const { return blas_depth_; }
  std::size_t blas_builds() const { return blas_builds_; }

  std::uint32_t first_node() const { return static_cast<std::uint32_t>(room_.triangles); }
  std::uint32_t first_tlas_node() const {
    return static_cast<std::uint32_t>(room_.triangles + room_.nodes);
  }
  GpuRecords& records() { return records_; }

  void define(gl::Defines& defines) const;
  void bind() const;

 private:
  struct Counts {
    std::size_t triangles = 0, nodes = 0, vertices = 0, instances = 0;
  };
  class Appender;

  void reallocate(const SceneData& scene, Counts more);

  std::vector<Entry> entries_;
  Counts used_, room_;  // what a mesh that has gone used stays lost until the next `reallocate`
  int blas_depth_ = 0;
  std::size_t blas_builds_ = 0;
  gl::Defines vertex_layout_;
  GpuRecords records_;
  gl::BufferTexture materials_, vertices_;
};

inline bool stops_all_light(const Material& material) {
  return material.alpha_mode == AlphaMode::opaque && material.transmission == 0;
}

}  // namespace rayster
