// AOVs: one sample at each pixel's centre, and no shading.
#pragma once

#include <set>

#include "rayster/render/gpu_scene/gpu_scene.hpp"

namespace rayster {

enum class Attribute {
  normal,    ///< unit, world space, before normal maps, on the side that the camera sees
  position,  ///< world space
  albedo,    ///< linear base colour
};

/// Every image is zero, or names no triangle, where nothing is hit.
struct Aovs {
  Image<float> depth;  ///< along the camera's forward axis
  Image<TriangleId> triangles;
  std::map<Attribute, Image<glm::vec3>> attributes;
};

/// By the rasterizer or by rays, as `settings.view` has it. The rasterizer's depth is its depth
/// buffer, linearised by the camera module.
Aovs render_aovs(GpuScene& gpu_scene, const SceneCamera& camera, const RenderSettings& settings,
                 const std::set<Attribute>& attributes = {});

/// One tile of it, for a caller that keeps only some of the images or has work between tiles.
Aovs render_aovs(GpuScene& gpu_scene, const TileTask& task,
                 const std::set<Attribute>& attributes = {});

/// Traces the pixel centres of a task into `hits`, an RGBA32UI texture of its tile's size, as
/// trace.comp describes them.
void trace_hits(GpuScene& gpu_scene, const TileTask& task, const gl::Texture& hits);

/// The id of the object that each pixel shows.
Image<std::uint32_t> object_ids(const SceneData& scene, const Image<TriangleId>& triangles);

}  // namespace rayster
