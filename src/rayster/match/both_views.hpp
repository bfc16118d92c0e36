#pragma once

#include "rayster/match/match.hpp"
#include "rayster/render/aov.hpp"

namespace rayster {

/// What the rasterizer and the ray tracer found through one camera.
struct BothViews {
  const Scene& scene;
  Camera camera;
  RasterPrecision precision;
  DataImages raster;
  DataImages ray;

  /// It refers to this object's images.
  Comparison comparison() const {
    return {scene, camera, precision, {raster.depth, raster.triangles}, {ray.depth, ray.triangles}};
  }
};

/// `settings.view` plays no part.
BothViews render_both_views(Renderer& renderer, const SceneCamera& camera, RenderSettings settings);

}  // namespace rayster
