// AOVs (arbitrary output variables): one sample at each pixel's centre, and no shading.
#pragma once

#include <set>

#include <rayster/renderer.hpp>

#include "rayster/render/gpu_scene/gpu_scene.hpp"

namespace rayster {

struct FrameRequest {
  std::set<Output> outputs;
  bool triangles = false;  ///< RenderedFrame::triangles
};

/// A Frame, and what the library's own callers need besides.
struct RenderedFrame : Frame {
  Image<TriangleId> triangles;  ///< the instance and the triangle behind each pixel
  /// The pixels whose position a float has moved by more than the pixel is wide.
  std::size_t coarse_positions = 0;
};

/// Puts one tile of each AOV that is asked for into `frame`, whose images get the whole picture's
/// size. By the rasterizer or by rays, as the task's view has it. The rasterizer's depth is its
/// depth buffer, linearised by the camera module.
void add_aov_tile(GpuScene& gpu_scene, const TileTask& task, const FrameRequest& request,
                  RenderedFrame& frame);

}  // namespace rayster
