#pragma once

#include <vector>

#include "common/shared.h"
#include "rayster/bvh/bvh.hpp"
#include "rayster/render/gpu_scene/meshes.hpp"

namespace rayster {

/// The instances, sorted by mesh, and the TLAS over them. Both are relative to the camera's eye.
class GpuInstances {
 public:
  /// One instanced draw.
  struct Batch {
    std::uint32_t first_instance = 0, instances = 0;
    std::uint32_t first_triangle = 0, triangles = 0;
  };

  /// `scene` and `meshes` must outlive it.
  GpuInstances(const SceneData& scene, GpuMeshes& meshes);

  /// Subtracts `eye` in double and uploads the result. The BVH keeps its shape.
  void place(const glm::dvec3& eye);

  /// What a shader's instance and triangle are in the scene.
  TriangleId identify(std::uint32_t instance, std::uint32_t triangle) const;
  /// The index in SceneData::instances of each uploaded instance.
  const std::vector<std::uint32_t>& sources() const { return sources_; }

  /// Around all of them, relative to the eye.
  FloatBox bounds() const { return tlas_.nodes.empty() ? FloatBox{} : tlas_.nodes[0].box; }
  const std::vector<Batch>& batches() const { return batches_; }
  void define(gl::Defines& defines) const;
  void bind() const;

 private:
  void refit_tlas(const glm::dvec3& eye);
  FloatBox box_about(std::uint32_t instance, const glm::dvec3& origin) const;

  const SceneData& scene_;
  GpuMeshes& meshes_;
  std::vector<std::uint32_t> sources_;
  std::vector<Batch> batches_;
  bvh::Bvh tlas_;
  gpu::AccelHeader header_{};
  gl::Buffer header_block_;
  gl::BufferTexture instances_;
};

}  // namespace rayster
