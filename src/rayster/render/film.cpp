#include "rayster/render/film.hpp"

#include <cmath>

#include "rayster/render/occlusion/ground.hpp"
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

// How far the filters look, in pixels.
int filter_margin(const SceneData& scene, const RenderSettings& settings) {
  if (denoises(settings)) return std::max(Denoiser::reach, ShadowFilter::reach);
  return has_sky_shadows(scene, settings) || shows_ground(settings) ? ShadowFilter::reach : 0;
}

TileTask with_filter_margin(TileTask task, const SceneData& scene) {
  const int margin = filter_margin(scene, task.settings);
  const glm::ivec2 corner = glm::max(task.tile.corner - margin, 0);
  task.tile = {corner,
               glm::min(task.tile.corner + task.tile.size + margin, task.settings.size) - corner};
  return task;
}

gl::Texture make_layers(const GpuScene& gpu_scene, const TileTask& task) {
  const bool filters = filter_margin(gpu_scene.scene(), task.settings) > 0;
  const bool needed = filters || gpu_scene.materials().has("HAS_UNLIT");
  return gl::Texture::array(GL_RGBA32F, needed ? task.tile.size : glm::ivec2(1),
                            filters ? gpu::FILM_LAYERS : 1);
}

}  // namespace

int largest_tile(const SceneData& scene, const RenderSettings& settings) {
  if (filter_margin(scene, settings) == 0) return settings.tile_side;
  return std::min(settings.tile_side, denoises(settings) ? 2048 : 1280);
}

Film::Film(GpuScene& gpu_scene, TileTask task)
    : gpu_scene_(gpu_scene),
      tile_(task.tile),
      task_(with_filter_margin(std::move(task), gpu_scene.scene())),
      sums_(GL_RGBA32F, task_.tile.size),
      layers_(make_layers(gpu_scene, task_)),
      integrator_(task_.settings.view == View::pathtrace ? make_path_tracer(gpu_scene, task_)
                                                         : make_whitted(gpu_scene, task_)),
      bands_(integrator_->bands()) {
  for (const gl::Texture* texture : {&sums_, &layers_}) {
    glClearTexImage(texture->name(), 0, GL_RGBA, GL_FLOAT, nullptr);
  }
  if (shows_ground(task_.settings)) ground_ = std::make_unique<Ground>(gpu_scene, task_);
  if (denoises(task_.settings)) denoiser_ = std::make_unique<Denoiser>(gpu_scene, task_);
  if (has_sky_shadows(gpu_scene.scene(), task_.settings)) {
    shadow_filter_ = std::make_unique<ShadowFilter>(gpu_scene, task_);
  }
  if (denoiser_ || shadow_filter_) means_ = gl::Texture(GL_RGBA32F, task_.tile.size);
}

Film::~Film() = default;

void Film::step() {
  if (finished()) return;
  sums_.bind_image(gpu::IMAGE_FILM, GL_READ_WRITE);
  layers_.bind_image(gpu::IMAGE_LAYERS, GL_READ_WRITE);
  if (ground_) {
    if (ground_->step()) ground_.reset();
    return;
  }
  const glm::ivec2 rows = bands_.begin();
  integrator_->add_sample(samples_, rows);
  if (denoiser_) denoiser_->note_sample(rows);
  gpu_scene_.check();
  if (bands_.end()) ++samples_;
}

double Film::progress() const {
  const double part = static_cast<double>(bands_.next_row()) / task_.tile.size.y;
  return (samples_ + part) / samples_of(task_.settings);
}

gpu::Pass Film::bind_for_reading() {
  layers_.bind_image(gpu::IMAGE_LAYERS, GL_READ_WRITE);
  gpu::Pass pass = gpu_scene_.prepare(task_);
  pass.samples_done = samples_;
  pass.rows_ahead = bands_.next_row();
  pass.margin = tile_.corner - task_.tile.corner;
  return pass;
}

const gl::Texture& Film::filtered() {
  // While the ground is at work, the layers are its own and the sums are 0.
  if (!means_ || ground_) return sums_;
  if (samples_ > 0 && samples_ == samples_in_means_) return means_;
  samples_in_means_ = samples_;
  const gpu::Pass pass = bind_for_reading();
  sums_.bind_image(gpu::IMAGE_FILM, GL_READ_ONLY);
  denoiser_ ? denoiser_->filter(pass) : shadow_filter_->filter(pass);
  means_.bind_image(gpu::IMAGE_OUTPUT, GL_WRITE_ONLY);
  gpu_scene_.program({denoiser_ ? "denoise/join.comp" : "occlusion/join_sky.comp"}, task_.settings)
      .dispatch(band_groups(pass));
  return means_;
}

Image<Rgba8> Film::resolve(const Display& display) {
  if (!picture_) picture_ = gl::Texture(GL_RGBA8, tile_.size);
  filtered().bind_image(gpu::IMAGE_FILM, GL_READ_ONLY);
  picture_.bind_image(gpu::IMAGE_OUTPUT, GL_WRITE_ONLY);
  gpu::Pass pass = bind_for_reading();
  pass.tile_size = tile_.size;
  pass.rows = {0, tile_.size.y};
  pass.exposure = std::exp2(display.exposure);
  pass.tonemap = static_cast<int>(display.tonemap);
  gpu_scene_.set_pass(pass);
  gpu_scene_.program({"output/resolve.comp"}, task_.settings, {{"FILTERED", int{bool{means_}}}})
      .dispatch(band_groups(pass));
  Image<Rgba8> image = read_back<Rgba8>(picture_, GL_RGBA, GL_UNSIGNED_BYTE);
  gpu_scene_.finish_checks();
  return image;
}

Image<glm::vec4> Film::radiance() {
  const Image<glm::vec4> film = read_back<glm::vec4>(filtered(), GL_RGBA, GL_FLOAT);
  gpu_scene_.finish_checks();
  const glm::ivec2 margin = tile_.corner - task_.tile.corner;
  Image<glm::vec4> image(tile_.size);
  for (int y = 0; y < image.size.y; ++y) {
    const int row = margin.y + image.size.y - 1 - y;  // from the film's bottom
    const int samples = means_ ? 1 : std::max(samples_ + int{row < bands_.next_row()}, 1);
    for (int x = 0; x < image.size.x; ++x) {
      const glm::vec4 mean =
          film.at(margin.x + x, film.size.y - 1 - row) / static_cast<float>(samples);
      // The film counts the background.
      image.at(x, y) = {glm::vec3(mean), glm::clamp(1 - mean.a, 0.0F, 1.0F)};
    }
  }
  return image;
}

}  // namespace rayster
