#pragma once

#include "rayster/match/match.hpp"
#include "rayster/render/frame_job.hpp"

namespace rayster {

/// What the rasterizer and the ray tracer found through one camera.
struct BothViews {
  const SceneData& scene;
  Camera camera;
  RasterPrecision precision;
  RenderedFrame raster;
  RenderedFrame ray;
  bool cull = false;

  /// It refers to this object's images.
  Comparison comparison() const {
    return {scene, camera, precision, {raster.depth, raster.triangles}, {ray.depth, ray.triangles},
            cull};
  }
};

/// `settings.view` plays no part.
BothViews render_both_views(GpuScene& gpu_scene, const SceneCamera& camera,
                            RenderSettings settings);

}  // namespace rayster
