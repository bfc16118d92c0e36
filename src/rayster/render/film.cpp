#include "rayster/render/film.hpp"

#include <cmath>

#include "rayster/render/path/denoiser.hpp"
#include "rayster/render/path/path_tracer.hpp"
#include "rayster/render/whitted/whitted.hpp"

namespace rayster {

static_assert(gpu::TONEMAP_ACES == static_cast<int>(Tonemap::aces) &&
              gpu::TONEMAP_NONE == static_cast<int>(Tonemap::none));

namespace {

bool denoises(const RenderSettings& settings) {
  return settings.denoise && settings.view == View::pathtrace;
}

TileTask with_denoiser_margin(TileTask task) {
  if (denoises(task.settings)) task.tile = Denoiser::with_margin(task.tile, task.settings.size);
  return task;
}

}  // namespace

int largest_tile(const RenderSettings& settings) {
  return denoises(settings) ? std::min(settings.tile_side, 2048) : settings.tile_side;
}

Film::Film(GpuScene& gpu_scene, TileTask task)
    : gpu_scene_(gpu_scene),
      tile_(task.tile),
      task_(with_denoiser_margin(std::move(task))),
      sums_(GL_RGBA32F, task_.tile.size),
      integrator_(task_.settings.view == View::pathtrace ? make_path_tracer(gpu_scene, task_)
                                                         : make_whitted(gpu_scene, task_)),
      bands_(integrator_->bands()) {
  glClearTexImage(sums_.name(), 0, GL_RGBA, GL_FLOAT, nullptr);
  if (denoises(task_.settings)) denoiser_ = std::make_unique<Denoiser>(gpu_scene, task_, tile_);
}

Film::~Film() = default;

void Film::step() {
  if (finished()) return;
  sums_.bind_image(gpu::IMAGE_FILM, GL_READ_WRITE);
  if (denoiser_) denoiser_->bind_guides();
  const glm::ivec2 rows = bands_.begin();
  integrator_->add_sample(samples_, rows);
  if (denoiser_) denoiser_->note_sample(rows);
  gpu_scene_.finish();
  if (bands_.end()) ++samples_;
}

double Film::progress() const {
  const double part = static_cast<double>(bands_.next_row()) / task_.tile.size.y;
  return (samples_ + part) / samples_of(task_.settings);
}

Film::Sums Film::sums() const {
  if (denoiser_) return {denoiser_->filter(sums_, samples_, bands_.next_row()), 1, 0};
  return {sums_, samples_, bands_.next_row()};
}

const gl::Texture& Film::resolve(const Display& display) {
  if (!picture_) picture_ = gl::Texture(GL_RGBA8, tile_.size);
  const Sums from = sums();
  from.texture.bind_image(gpu::IMAGE_FILM, GL_READ_ONLY);
  picture_.bind_image(gpu::IMAGE_OUTPUT, GL_WRITE_ONLY);
  gpu::Pass pass = gpu_scene_.prepare(task_);
  pass.tile_size = tile_.size;
  pass.exposure = std::exp2(display.exposure);
  pass.tonemap = static_cast<int>(display.tonemap);
  for (const bool ahead : {true, false}) {
    pass.rows =
        ahead ? glm::ivec2(0, from.rows_ahead) : glm::ivec2(from.rows_ahead, pass.tile_size.y);
    pass.sample_index = from.samples + int{ahead};
    gpu_scene_.set_pass(pass);
    gpu_scene_.program({"output/resolve.comp"}, task_.settings).dispatch(band_groups(pass));
  }
  return picture_;
}

Image<glm::vec4> Film::radiance() const {
  const Sums from = sums();
  Image<glm::vec4> image = read_back<glm::vec4>(from.texture, GL_RGBA, GL_FLOAT);
  for (int y = 0; y < image.size.y; ++y) {
    const bool ahead = image.size.y - 1 - y < from.rows_ahead;
    const auto count = static_cast<float>(std::max(from.samples + int{ahead}, 1));
    for (glm::vec4& pixel : std::span(&image.at(0, y), image.size.x)) {
      pixel /= count;
      pixel.a = glm::clamp(1 - pixel.a, 0.0F, 1.0F);  // the film counts the background
    }
  }
  return image;
}

}  // namespace rayster
