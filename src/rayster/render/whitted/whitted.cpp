#include "rayster/render/whitted/whitted.hpp"

#include "rayster/render/occlusion/ground.hpp"
#include "rayster/render/occlusion/sky_directions.hpp"
#include "rayster/render/pixel_queue.hpp"
#include "rayster/render/primary_rays.hpp"
#include "rayster/render/raster/rasterizer.hpp"

namespace rayster {

namespace {

// Each may cost a shadow ray, and a dispatch must stay short.
constexpr int lights_per_dispatch = 16;

// They are empty after each band, so all films of a context share them.
struct WaitingRays {
  void bind(const gpu::Pass& pass, std::size_t levels) {
    const std::size_t rays = band_pixels(pass) * levels;
    if (stacks.buffer().bytes() < rays * sizeof(gpu::PendingRay)) {
      stacks = {};  // first, so that there are never two
      stacks = {GL_RGBA32UI, rays * gpu::RAY_TEXELS};
    }
    stacks.bind_image(gpu::IMAGE_RAYS, GL_READ_WRITE);
    for (PixelQueue* queue : {&pixels, &next_pixels, &first_hits, &later_hits})
      queue->reserve(pass);
  }

  gl::BufferTexture stacks;
  PixelQueue pixels, next_pixels;     // with a ray to trace
  PixelQueue first_hits, later_hits;  // with a surface to shade
  Rounds rounds;
};

class Whitted : public Integrator {
 public:
  Whitted(GpuScene& gpu_scene, const TileTask& task)
      : gpu_scene_(gpu_scene),
        task_(task),
        view_(task.settings.view),
        sky_shadows_(has_sky_shadows(gpu_scene.scene(), task.settings)),
        offsets_(sample_offsets(samples_of(task.settings))),
        hits_(GL_RGBA32UI, task.tile.size) {
    if (is_rasterized(view_)) rasterizer_.emplace(gpu_scene, task, hits_, false);
  }

  Bands bands() const override {
    const int most = most_band_pixels(stack_levels() * sizeof(gpu::PendingRay), 1 << 17);
    // Peeling draws the whole scene again for each band.
    return {task_.tile.size, view_ == View::raster ? most : 1 << 12, most};
  }

  void add_sample(int sample, glm::ivec2 rows) override {
    pass_ = gpu_scene_.prepare(task_, offsets_[sample]);
    pass_.sample_index = sample;
    pass_.rows = rows;
    if (view_ == View::raster) pass_.bounces = 0;
    gpu_scene_.set_pass(pass_);
    auto& waiting = gpu_scene_.kept<WaitingRays>();
    waiting.bind(pass_, stack_levels());
    find_first_surfaces();
    waiting.pixels.start_filling();
    waiting.next_pixels.bind_as_input();
    finish_misses(nullptr, waiting.first_hits);
    shade(waiting.first_hits, view_ == View::hybrid);
    waiting.rounds.start(view_ == View::raster);
    while (gpu_scene_.materials().sends_rays_on() && waiting.rounds.go_on(waiting.pixels)) {
      waiting.next_pixels.start_filling();
      find_later_surfaces(waiting.pixels);
      finish_misses(&waiting.pixels, waiting.later_hits);
      shade(waiting.later_hits, false);
      std::swap(waiting.pixels, waiting.next_pixels);
    }
    if (sky_shadows_) trace_sky(waiting.first_hits, waiting.pixels);
  }

 private:
  // The raster view has one ray a pixel at most: the camera's. One level is sky_light.glsl's.
  std::size_t stack_levels() const {
    const bool forks = view_ != View::raster && gpu_scene_.materials().forks_rays();
    return 1 + (forks ? gpu::RAY_STACK_SIZE : 1);
  }

  void find_first_surfaces() {
    if (!rasterizer_) {
      gpu_scene_.kept<PrimaryRays>().trace(gpu_scene_, task_, pass_, hits_);
    } else if (pass_.rows.x == 0) {
      rasterizer_->draw();
    }
  }

  void find_later_surfaces(const PixelQueue& queue) {
    if (rasterizer_ && view_ == View::raster) {
      rasterizer_->peel(pass_);
    } else {
      hits_.bind_image(gpu::IMAGE_OUTPUT, GL_WRITE_ONLY);
      queue.feed(gpu_scene_.program({"whitted/trace.comp"}, task_.settings, {{"QUEUED", 1}}));
    }
  }

  // Of `queue`, or else of the whole band. The pixels that hit something go to `others`.
  void finish_misses(const PixelQueue* queue, PixelQueue& others) {
    others.start_filling(gpu::STORAGE_SIDE_QUEUE);
    hits_.bind(gpu::UNIT_HITS);
    const gl::Program& program =
        gpu_scene_.program({"whitted/miss.comp"}, task_.settings,
                           {{"QUEUED", queue != nullptr},
                            {"RASTERIZED", queue == nullptr && is_rasterized(view_)},
                            {"SKY_SHADOWS", sky_shadows_},
                            {"HAS_GROUND", shows_ground(task_.settings)}});
    queue != nullptr ? queue->feed(program) : program.dispatch(band_groups(pass_));
  }

  void shade(const PixelQueue& queue, bool from_depth) {
    if (rasterizer_ && from_depth) rasterizer_->bind_depth_buffer();
    gl::Defines defines{{"RASTERIZED", view_ == View::raster || from_depth},
                        {"FROM_DEPTH", from_depth},
                        {"SKY_SHADOWS", sky_shadows_},
                        {"SHADOWS", task_.settings.shadows && view_ != View::raster}};
    if (view_ == View::raster) defines["HAS_GLOSS"] = 0;

    // The first lights go last, with the dispatch that moves the rays on.
    const auto count = static_cast<int>(gpu_scene_.scene().lights.size());
    for (int batch = std::max(count - 1, 0) / lights_per_dispatch; batch >= 0; --batch) {
      const int first = batch * lights_per_dispatch;
      pass_.lights = {first, std::min(first + lights_per_dispatch, count)};
      if (count > lights_per_dispatch) gpu_scene_.set_pass(pass_);
      defines["LIGHTS_ONLY"] = int{batch > 0};
      queue.feed(gpu_scene_.program({"whitted/shade.comp"}, task_.settings, defines));
      if (batch > 0) gpu_scene_.check();  // sends it off: a watchdog times all that goes together
    }
  }

  // The filter makes do with a ray for every other sample, once there are a few.
  void trace_sky(const PixelQueue& hits, PixelQueue& blocked) {
    const glm::uint skipped_bits = samples_of(task_.settings) >= 8 ? 1 : 0;
    const bool traces = (pass_.sample_index & skipped_bits) == 0;
    pass_.sample_index >>= skipped_bits;
    pass_.sample_bits -= skipped_bits;
    gpu_scene_.set_pass(pass_);
    gpu_scene_.kept<SkyDirections>().bind();
    blocked.start_filling();
    hits.feed(gpu_scene_.program({"whitted/sky.comp"}, task_.settings, {{"TRACES", traces}}));
    if (traces) blocked.feed(gpu_scene_.program({"whitted/sky_bounce.comp"}, task_.settings));
  }

  GpuScene& gpu_scene_;
  const TileTask& task_;
  View view_;
  bool sky_shadows_;
  std::vector<glm::dvec2> offsets_;
  gl::Texture hits_;
  std::optional<Rasterizer> rasterizer_;
  gpu::Pass pass_{};
};

}  // namespace

std::unique_ptr<Integrator> make_whitted(GpuScene& gpu_scene, const TileTask& task) {
  return std::make_unique<Whitted>(gpu_scene, task);
}

// The first two dimensions of Sobol's sequence, so that every start of the list is well spread.
std::vector<glm::dvec2> sample_offsets(int count) {
  std::vector<glm::dvec2> offsets;
  glm::dvec2 sum(0);
  for (int i = 0; i < count; ++i) {
    glm::uvec2 point(0), direction(1U << 31);
    for (int bits = i; bits != 0; bits >>= 1) {
      if ((bits & 1) != 0) point ^= direction;
      direction = {direction.x >> 1, direction.y ^ direction.y >> 1};
    }
    sum += offsets.emplace_back(glm::dvec2(point) * 0x1p-32);
  }
  for (glm::dvec2& offset : offsets) offset -= sum / static_cast<double>(count);
  return offsets;
}

}  // namespace rayster
