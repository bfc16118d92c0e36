#include "rayster/render/path/denoiser.hpp"

namespace rayster {

namespace {

constexpr int widest_step = 16;
// The taps of each step lie two steps away, those for the variance two pixels, and those for the
// fireflies and the slope one.
constexpr int filter_reach = 2 * (2 * widest_step - 1) + 2 + 1;

gl::Texture zeroed(gl::Texture texture) {
  glClearTexImage(texture.name(), 0, GL_RGBA, GL_FLOAT, nullptr);
  return texture;
}

}  // namespace

Tile Denoiser::with_margin(const Tile& tile, glm::ivec2 picture_size) {
  const glm::ivec2 corner = glm::max(tile.corner - filter_reach, 0);
  return {corner, glm::min(tile.corner + tile.size + filter_reach, picture_size) - corner};
}

Denoiser::Denoiser(GpuScene& gpu_scene, const TileTask& task, const Tile& wanted)
    : gpu_scene_(gpu_scene),
      task_(task),
      wanted_(wanted),
      guide_sums_(zeroed(gl::Texture::array(GL_RGBA32F, task.tile.size, gpu::GUIDE_LAYERS))),
      moments_(zeroed({GL_RG32F, task.tile.size})),
      albedo_(GL_RGBA32F, task.tile.size),
      shape_(GL_RGBA32F, task.tile.size),
      result_(GL_RGBA32F, wanted.size),
      light_{gl::Texture(GL_RGBA32F, task.tile.size), gl::Texture(GL_RGBA32F, task.tile.size)},
      stage_(sizeof(gpu::DenoiseStage)) {}

void Denoiser::bind_guides() const {
  guide_sums_.bind_image(gpu::IMAGE_GUIDES, GL_READ_WRITE);
  moments_.bind_image(gpu::IMAGE_MOMENTS, GL_READ_WRITE);
}

void Denoiser::note_sample(glm::ivec2 rows) {
  run("denoise/moments.comp", rows);
}

const gl::Texture& Denoiser::filter(const gl::Texture& sums, int samples, int rows_ahead) {
  if (samples > 0 && samples == counts_.samples) return result_;
  const glm::ivec2 rows(0, task_.tile.size.y);
  counts_ = {.samples = samples, .rows_ahead = rows_ahead};
  sums.bind_image(gpu::IMAGE_FILM, GL_READ_ONLY);
  bind_guides();
  const std::array parts{&albedo_, &shape_, light_.data()};
  for (counts_.part = gpu::PART_ALBEDO; counts_.part <= gpu::PART_LIGHT; ++counts_.part) {
    parts[counts_.part]->bind_image(gpu::IMAGE_OUTPUT, GL_WRITE_ONLY);
    run("denoise/split.comp", rows);
  }

  albedo_.bind(gpu::UNIT_MEAN_ALBEDO);
  shape_.bind(gpu::UNIT_MEAN_SHAPE);
  const auto refine = [&](const std::string& file, int step) {
    std::swap(light_[0], light_[1]);
    light_[1].bind(gpu::UNIT_LIGHT);
    light_[0].bind_image(gpu::IMAGE_OUTPUT, GL_WRITE_ONLY);
    run(file, rows, step);
  };
  refine("denoise/despeckle.comp", 1);
  refine("denoise/variance.comp", 1);
  for (int step = 1; step <= widest_step; step *= 2) refine("denoise/filter.comp", step);
  refine("denoise/join.comp", 0);

  const glm::ivec2 from = wanted_.corner - task_.tile.corner;
  glCopyImageSubData(light_[0].name(), GL_TEXTURE_2D, 0, from.x, from.y, 0, result_.name(),
                     GL_TEXTURE_2D, 0, 0, 0, 0, wanted_.size.x, wanted_.size.y, 1);
  return result_;
}

void Denoiser::run(const std::string& file, glm::ivec2 rows, int step) {
  counts_.step = step;
  stage_.set(counts_);
  stage_.bind_uniform(gpu::UNIFORM_DENOISE);
  gpu::Pass pass = gpu_scene_.prepare(task_);
  pass.rows = rows;
  gpu_scene_.set_pass(pass);
  gpu_scene_.program({file}, task_.settings).dispatch(band_groups(pass));
}

}  // namespace rayster
