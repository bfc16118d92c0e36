#include "rayster/match/both_views.hpp"

#include "rayster/gl/driver.hpp"
#include "rayster/render/raster/rasterizer.hpp"

namespace rayster {

BothViews render_both_views(Renderer& renderer, const SceneCamera& camera,
                            RenderSettings settings) {
  settings.view = View::raster;
  DataImages raster = render_data(renderer, camera, settings);
  settings.view = View::raytrace;
  return {renderer.scene(),
          make_camera(camera, settings.size, settings.depth_mode),
          {gl::driver_info().subpixel_bits, fixed_depth_bits(settings.depth_mode)},
          std::move(raster),
          render_data(renderer, camera, settings)};
}

}  // namespace rayster
