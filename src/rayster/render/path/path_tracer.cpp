#include "rayster/render/path/path_tracer.hpp"

#include "rayster/render/occlusion/ground.hpp"
#include "rayster/render/path/light_sources.hpp"
#include "rayster/render/pixel_queue.hpp"

namespace rayster {

namespace {

// Holds nothing from one band to the next, so all films of a context share one.
struct Wavefront {
  void bind(const gpu::Pass& pass) {
    const auto rows = static_cast<int>((band_pixels(pass) - 1) / gpu::PATHS_ACROSS + 1);
    if (paths.size().y < rows) {
      paths = gl::Texture(GL_RGBA32UI, {gpu::PATHS_ACROSS * gpu::PATH_TEXELS, rows});
    }
    paths.bind_image(gpu::IMAGE_PATHS, GL_READ_WRITE);
    for (PixelQueue* queue : {&hits, &next_hits, &crossings}) queue->reserve(pass);
  }

  gl::Texture paths;
  PixelQueue hits, next_hits, crossings;
  Rounds rounds;
};

class PathTracer : public Integrator {
 public:
  PathTracer(GpuScene& gpu_scene, const TileTask& task)
      : gpu_scene_(gpu_scene),
        task_(task),
        sources_(gpu_scene.kept<LightSources>()),
        wave_(gpu_scene.kept<Wavefront>()) {}

  // Small bands would spend their time on the last few paths.
  Bands bands() const override {
    return {task_.tile.size, 1 << 14,
            most_band_pixels(gpu::PATH_TEXELS * sizeof(glm::uvec4), 1 << 16)};
  }

  void add_sample(int sample, glm::ivec2 rows) override {
    gpu::Pass pass = gpu_scene_.prepare(task_);
    pass.sample_index = sample;
    pass.rows = rows;
    gpu_scene_.set_pass(pass);
    sources_.bind(task_.settings);
    wave_.bind(pass);

    wave_.hits.start_filling();
    wave_.next_hits.bind_as_input();
    program("path/start.comp").dispatch(band_groups(pass));
    const gl::Program& bounce = program("path/bounce.comp");
    const gl::Program* cross = sources_.shadows_cross() ? &program("path/cross.comp") : nullptr;
    wave_.rounds.start();
    while (wave_.rounds.go_on(wave_.hits)) {
      wave_.next_hits.start_filling();
      wave_.crossings.start_filling(gpu::STORAGE_SIDE_QUEUE);
      wave_.hits.feed(bounce);
      if (cross != nullptr) wave_.crossings.feed(*cross);
      std::swap(wave_.hits, wave_.next_hits);
    }
  }

 private:
  const gl::Program& program(const std::string& file) {
    gl::Defines defines = sources_.defines(task_.settings);
    defines["HAS_GROUND"] = int{shows_ground(task_.settings)};
    return gpu_scene_.program({file}, task_.settings, defines);
  }

  GpuScene& gpu_scene_;
  const TileTask& task_;
  LightSources& sources_;
  Wavefront& wave_;
};

}  // namespace

std::unique_ptr<Integrator> make_path_tracer(GpuScene& gpu_scene, const TileTask& task) {
  return std::make_unique<PathTracer>(gpu_scene, task);
}

}  // namespace rayster
