#include "rayster/render/occlusion/shadow_filter.hpp"

namespace rayster {

ShadowFilter::ShadowFilter(GpuScene& gpu_scene, const TileTask& task)
    : gpu_scene_(gpu_scene),
      task_(task),
      taps_{gl::Texture(GL_RGBA32UI, task.tile.size), gl::Texture(GL_RGBA32UI, task.tile.size)} {}

void ShadowFilter::filter(gpu::Pass pass) {
  const auto refine = [&](const std::string& file) {
    taps_[1].bind_image(gpu::IMAGE_OUTPUT, GL_WRITE_ONLY);
    gpu_scene_.set_pass(pass);
    gpu_scene_.program({file}, task_.settings).dispatch(band_groups(pass));
    std::swap(taps_[0], taps_[1]);
    taps_[0].bind_image(gpu::IMAGE_SHADOWS, GL_READ_ONLY);
  };
  refine("occlusion/ratio.comp");
  for (pass.filter_step = 1; pass.filter_step <= widest_step; pass.filter_step *= 2) {
    refine("occlusion/filter.comp");
  }
}

}  // namespace rayster
