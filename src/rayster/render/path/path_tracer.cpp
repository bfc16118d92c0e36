#include "rayster/render/path/path_tracer.hpp"

#include "rayster/gl/driver.hpp"
#include "rayster/render/path/light_sources.hpp"
#include "rayster/render/pixel_queues.hpp"

namespace rayster {

namespace {

class PathTracer : public Integrator {
 public:
  PathTracer(Renderer& renderer, const Shot& shot)
      : renderer_(renderer),
        shot_(shot),
        sources_(renderer.kept<LightSources>()),
        software_(gl::driver_info().software),
        most_paths_(static_cast<std::size_t>(PathTracer::bands().most_rows()) * shot.tile.size.x) {}

  // Small bands would spend their time on the last few paths. A CPU does best with what fits its
  // caches.
  Bands bands() const override { return {shot_.tile.size, 1 << 13, software_ ? 1 << 15 : 1 << 19}; }

  void add_sample(int sample, glm::ivec2 rows) override {
    gpu::Pass pass = renderer_.prepare(shot_);
    pass.sample_index = sample;
    pass.rows = rows;
    renderer_.set_pass(pass);
    sources_.bind(renderer_, shot_.settings);
    renderer_.scratch("paths", most_paths_ * sizeof(gpu::PathState))
        .bind_storage(gpu::STORAGE_PATHS);
    gl::Buffer& connections = renderer_.scratch(
        "connections", sizeof(gpu::QueueHeader) + most_paths_ * sizeof(gpu::Connection));
    connections.bind_storage(gpu::STORAGE_CONNECTIONS);
    PixelQueues queues(renderer_, most_paths_);

    const gl::Program& extend = program("path/extend.comp", true);
    const gl::Program& scatter = program("path/scatter.comp", true);
    const gl::Program& connect = program("path/connect.comp", true);
    program("path/extend.comp", false).dispatch(band_groups(pass));
    for (int round = 1;; ++round) {
      queues.swap();
      // Asking stalls a GPU for longer than a few empty dispatches take.
      if ((software_ || round % 4 == 0) && queues.empty()) break;
      connections.set(gpu::QueueHeader{0, 1, 1, 0});
      queues.dispatch(scatter);
      connect.dispatch(connections);
      queues.swap();
      queues.dispatch(extend);
    }
  }

 private:
  const gl::Program& program(const std::string& file, bool queued) {
    gl::Defines defines = sources_.defines(shot_.settings);
    defines["QUEUED"] = int{queued};
    return renderer_.program({file}, shot_.settings, defines);
  }

  Renderer& renderer_;
  const Shot& shot_;
  const LightSources& sources_;
  bool software_;
  std::size_t most_paths_;
};

}  // namespace

std::unique_ptr<Integrator> make_path_tracer(Renderer& renderer, const Shot& shot) {
  return std::make_unique<PathTracer>(renderer, shot);
}

}  // namespace rayster
