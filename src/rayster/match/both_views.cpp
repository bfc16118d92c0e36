#include "rayster/match/both_views.hpp"

#include "rayster/gl/subpixel_probe.hpp"
#include "rayster/render/raster/rasterizer.hpp"

namespace rayster {

BothViews render_both_views(GpuScene& gpu_scene, const SceneCamera& camera,
                            RenderSettings settings) {
  settings.view = View::raster;
  RenderedFrame raster = render_aovs(gpu_scene, camera, settings);
  settings.view = View::raytrace;
  return {gpu_scene.scene(),
          make_camera(camera, settings.size, settings.depth_mode),
          {gl::subpixel_bits(), fixed_depth_bits(settings.depth_mode)},
          std::move(raster),
          render_aovs(gpu_scene, camera, settings),
          settings.cull};
}

}  // namespace rayster
