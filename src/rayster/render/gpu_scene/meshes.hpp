#pragma once

#include <vector>

#include "rayster/gl/objects.hpp"
#include "rayster/gl/shader_source.hpp"
#include "rayster/scene/scene_data.hpp"

namespace rayster {

/// All meshes and their BLASes, end to end in buffer textures. Each mesh's triangles are in the
/// order of its BLAS's leaves, and both renderers read them there.
class GpuMeshes {
 public:
  struct Entry {
    std::uint32_t root = 0;  ///< the link to its BLAS
    FloatBox box;            ///< empty if it has no triangles
    std::uint32_t first_triangle = 0;
    std::vector<std::uint32_t> order;  ///< the index in Mesh::triangles of each uploaded triangle
  };

  explicit GpuMeshes(const SceneData& scene);

  const Entry& entry(std::size_t mesh) const { return entries_[mesh]; }
  int blas_depth() const { return blas_depth_; }
  std::uint32_t triangle_count() const { return triangle_count_; }
  /// After the meshes' records there is room for those of the scene's instances.
  std::uint32_t record_count() const { return record_count_; }
  gl::Buffer& records() { return records_.buffer(); }
  void define(gl::Defines& defines) const;
  void bind() const;

 private:
  std::vector<Entry> entries_;
  int blas_depth_ = 0;
  std::uint32_t triangle_count_ = 0, record_count_ = 0;
  gl::Defines vertex_layout_;
  gl::BufferTexture records_, materials_, vertices_;
};

}  // namespace rayster
