#include "rayster/render/film.hpp"

#include <cmath>

#include "rayster/render/whitted.hpp"

namespace rayster {

static_assert(gpu::TONEMAP_ACES == static_cast<int>(Tonemap::aces) &&
              gpu::TONEMAP_NONE == static_cast<int>(Tonemap::none));

Film::Film(Renderer& renderer, Shot shot)
    : renderer_(renderer),
      shot_(std::move(shot)),
      sums_(GL_RGBA32F, shot_.tile.size),
      integrator_(make_whitted(renderer, shot_)),
      bands_(integrator_->bands()) {
  glClearTexImage(sums_.name(), 0, GL_RGBA, GL_FLOAT, nullptr);
}

void Film::step() {
  if (finished()) return;
  sums_.bind_image(gpu::IMAGE_FILM, GL_READ_WRITE);
  integrator_->add_sample(samples_, bands_.begin());
  renderer_.finish();
  if (bands_.end()) ++samples_;
}

double Film::progress() const {
  const double part = static_cast<double>(bands_.next_row()) / shot_.tile.size.y;
  return (samples_ + part) / shot_.settings.samples;
}

const gl::Texture& Film::develop(const Display& display) {
  if (!picture_) picture_ = gl::Texture(GL_RGBA8, shot_.tile.size);
  sums_.bind_image(gpu::IMAGE_FILM, GL_READ_ONLY);
  picture_.bind_image(gpu::IMAGE_OUTPUT, GL_WRITE_ONLY);
  gpu::Pass pass = renderer_.prepare(shot_);
  pass.exposure = std::exp2(display.exposure);
  pass.tonemap = static_cast<int>(display.tonemap);
  // The rows below the next band are one sample ahead.
  for (const bool ahead : {true, false}) {
    pass.rows =
        ahead ? glm::ivec2(0, bands_.next_row()) : glm::ivec2(bands_.next_row(), pass.tile_size.y);
    pass.sample_index = samples_ + int{ahead};
    renderer_.set_pass(pass);
    renderer_.program({"develop.comp"}, shot_.settings).dispatch(band_groups(pass));
  }
  return picture_;
}

Image<glm::vec4> Film::radiance() const {
  Image<glm::vec4> image = read_back<glm::vec4>(sums_, GL_RGBA, GL_FLOAT);
  for (int y = 0; y < image.size.y; ++y) {
    const bool ahead = image.size.y - 1 - y < bands_.next_row();
    const auto count = static_cast<float>(std::max(samples_ + int{ahead}, 1));
    for (glm::vec4& pixel : std::span(&image.at(0, y), image.size.x)) {
      pixel /= count;
      pixel.a = glm::clamp(1 - pixel.a, 0.0F, 1.0F);  // the film counts the background
    }
  }
  return image;
}

}  // namespace rayster
