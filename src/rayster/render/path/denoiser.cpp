#include "rayster/render/path/denoiser.hpp"

namespace rayster {

Denoiser::Denoiser(GpuScene& gpu_scene, const TileTask& task)
    : gpu_scene_(gpu_scene),
      task_(task),
      moments_(GL_RG32F, task.tile.size),
      albedo_(GL_RGBA32F, task.tile.size),
      shape_(GL_RGBA32F, task.tile.size),
      light_{gl::Texture(GL_RGBA32F, task.tile.size), gl::Texture(GL_RGBA32F, task.tile.size)} {
  glClearTexImage(moments_.name(), 0, GL_RGBA, GL_FLOAT, nullptr);
}

void Denoiser::note_sample(glm::ivec2 rows) {
  moments_.bind_image(gpu::IMAGE_MOMENTS, GL_READ_WRITE);
  gpu::Pass pass = gpu_scene_.prepare(task_);
  pass.rows = rows;
  run("denoise/moments.comp", pass);
}

void Denoiser::filter(gpu::Pass pass) {
  moments_.bind_image(gpu::IMAGE_MOMENTS, GL_READ_WRITE);
  const std::array parts{&albedo_, &shape_, light_.data()};
  for (int part = gpu::PART_ALBEDO; part <= gpu::PART_LIGHT; ++part) {
    parts[part]->bind_image(gpu::IMAGE_OUTPUT, GL_WRITE_ONLY);
    run("denoise/split.comp", pass, {{"PART", part}});
  }

  albedo_.bind(gpu::UNIT_MEAN_ALBEDO);
  shape_.bind(gpu::UNIT_MEAN_SHAPE);
  light_[0].bind(gpu::UNIT_LIGHT);
  const auto refine = [&](const std::string& file) {
    light_[1].bind_image(gpu::IMAGE_OUTPUT, GL_WRITE_ONLY);
    run(file, pass);
    std::swap(light_[0], light_[1]);
    light_[0].bind(gpu::UNIT_LIGHT);
  };
  refine("denoise/despeckle.comp");
  refine("denoise/variance.comp");
  for (pass.filter_step = 1; pass.filter_step <= widest_step; pass.filter_step *= 2) {
    refine("denoise/filter.comp");
  }
}

void Denoiser::run(const std::string& file, const gpu::Pass& pass, gl::Defines defines) {
  gpu_scene_.set_pass(pass);
  gpu_scene_.program({file}, task_.settings, std::move(defines)).dispatch(band_groups(pass));
}

}  // namespace rayster
