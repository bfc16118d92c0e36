#include "rayster/render/path/path_tracer.hpp"

#include "rayster/gl/driver.hpp"
#include "rayster/render/path/light_sources.hpp"
#include "rayster/render/pixel_queue.hpp"

namespace rayster {

namespace {

// A CPU does best with what fits its caches, and a GPU with all that it can get.
int most_paths() {
  return gl::driver_info().software ? 1 << 16 : 1 << 19;
}

// Holds nothing from one band to the next, so all films of a renderer share one.
struct Wavefront {
  explicit Wavefront(const Renderer& /*renderer*/) {}

  gl::Texture paths{GL_RGBA32UI,
                    {gpu::PATHS_ACROSS * gpu::PATH_TEXELS, most_paths() / gpu::PATHS_ACROSS}};
  PixelQueue hits{most_paths()}, next_hits{most_paths()}, crossings{most_paths()};
};

class PathTracer : public Integrator {
 public:
  PathTracer(Renderer& renderer, const Shot& shot)
      : renderer_(renderer),
        shot_(shot),
        sources_(renderer.kept<LightSources>()),
        wave_(renderer.kept<Wavefront>()),
        software_(gl::driver_info().software) {}

  // Small bands would spend their time on the last few paths.
  Bands bands() const override { return {shot_.tile.size, 1 << 14, most_paths()}; }

  void add_sample(int sample, glm::ivec2 rows) override {
    gpu::Pass pass = renderer_.prepare(shot_);
    pass.sample_index = sample;
    pass.rows = rows;
    renderer_.set_pass(pass);
    sources_.bind(shot_.settings);
    wave_.paths.bind_image(gpu::IMAGE_PATHS, GL_READ_WRITE);

    wave_.hits.start_filling();
    wave_.next_hits.bind_as_input();
    program("path/start.comp").dispatch(band_groups(pass));
    const gl::Program& bounce = program("path/bounce.comp");
    const gl::Program* cross = sources_.has_openings() ? &program("path/cross.comp") : nullptr;
    for (int round = 1;; ++round) {
      // Asking stalls a GPU for longer than a few empty dispatches take.
      if ((software_ || round % 4 == 0) && wave_.hits.empty()) break;
      wave_.next_hits.start_filling();
      wave_.crossings.start_filling(gpu::STORAGE_CROSSING_QUEUE);
      wave_.hits.feed(bounce);
      if (cross != nullptr) wave_.crossings.feed(*cross);
      std::swap(wave_.hits, wave_.next_hits);
    }
  }

 private:
  const gl::Program& program(const std::string& file) {
    return renderer_.program({file}, shot_.settings, sources_.defines(shot_.settings));
  }

  Renderer& renderer_;
  const Shot& shot_;
  LightSources& sources_;
  Wavefront& wave_;
  bool software_;
};

}  // namespace

std::unique_ptr<Integrator> make_path_tracer(Renderer& renderer, const Shot& shot) {
  return std::make_unique<PathTracer>(renderer, shot);
}

}  // namespace rayster
