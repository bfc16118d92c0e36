#pragma once

#include <memory>

#include "rayster/render/integrator.hpp"

namespace rayster {

/// One tile's picture while its samples gather. It can be looked at after any step.
class Film {
 public:
  /// `renderer` must outlive it. Films of one renderer may take turns.
  Film(Renderer& renderer, Shot shot);
  Film(const Film&) = delete;
  Film& operator=(const Film&) = delete;
  ~Film() = default;

  /// Does a few hundredths of a second of work: one more sample for a band of rows.
  void step();
  bool finished() const { return samples_ == shot_.settings.samples; }
  /// How many samples every pixel has.
  int samples() const { return samples_; }
  /// From 0 to 1.
  double progress() const;

  /// The picture so far, sRGB-encoded in an RGBA8 texture that the film keeps.
  const gl::Texture& develop(const Display& display);
  /// The mean radiance so far, premultiplied by the alpha beside it.
  Image<glm::vec4> radiance() const;

 private:
  Renderer& renderer_;
  Shot shot_;
  gl::Texture sums_, picture_;
  std::unique_ptr<Integrator> integrator_;
  Bands bands_;
  int samples_ = 0;
};

}  // namespace rayster
