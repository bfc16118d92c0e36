#include <rayster/renderer.hpp>

#include "rayster/api/renderer_impl.hpp"
#include "rayster/api/scene_impl.hpp"
#include "rayster/api/validate.hpp"
#include "rayster/render/frame_job.hpp"
#include "rayster/render/ray_cast.hpp"

namespace rayster {
namespace {

void cast(Renderer::Impl& renderer, const Scene& scene, std::span<const Ray> rays, bool any_hit,
          const Progress& progress, const RayCastJob::Report& report) {
  const Box bounds = scene.impl().bounds();
  renderer.run_job(
      scene, progress,
      [&](GpuScene& gpu_scene) {
        return std::make_unique<RayCastJob>(gpu_scene, bounds, rays, any_hit, report);
      },
      [](const RayCastJob& job) {
        if (!job.finished()) throw Cancelled();
      });
}

}  // namespace

SettledView settle_view(const Scene& scene, SceneCamera camera, RenderSettings settings,
                        glm::ivec2 usual_size) {
  camera = with_scene_planes(std::move(camera), scene.impl().bounds());
  if (settings.ignore_distortion) camera.distortion.reset();
  validate_camera(camera);
  // A panorama's intrinsics are no calibration, and suit any size.
  if (std::holds_alternative<Intrinsics>(camera.lens) && !is_panorama(camera)) {
    camera.image_size = image_size_of(camera);
  }
  if (settings.size == glm::ivec2(0)) {
    settings.size = camera.image_size.value_or(scene.impl().data().image_size.value_or(usual_size));
  }
  validate_settings(settings);
  camera.image_size = settings.size;
  const TileTask trial(camera, settings, {});
  return {std::move(camera), settings};
}

Renderer::Impl::Impl(const RendererOptions& options)
    : warn_(options.warn ? options.warn : [](const std::string& /*message*/) {}),
      device_(gl::Device::open(options.device, warn_)) {}

Renderer::Impl::~Impl() {
  device_.dispose(upload_.release());
}

const SceneData& Renderer::Impl::data_of(const Scene& scene) {
  return scene.impl().data();
}

GpuScene& Renderer::Impl::upload(const SceneData& scene) {
  std::unique_ptr<GpuScene> current = std::move(upload_);  // so that a failure leaves none
  if (current) {
    current->update(scene);
  } else {
    current = std::make_unique<GpuScene>(scene);
  }
  return *(upload_ = std::move(current));
}

RenderedFrame Renderer::Impl::render(const Scene& scene, const SettledView& view,
                                     const FrameRequest& request, const Progress& progress) {
  return run_job(
      scene, progress,
      [&](GpuScene& gpu_scene) {
        return std::make_unique<FrameJob>(gpu_scene, view.camera, view.settings, request);
      },
      [&](FrameJob& job) {
        if (!job.finished() && !(view.settings.keep_unfinished && job.stop_early()))
          throw Cancelled();
        return std::move(job.frame());
      });
}

Metering Renderer::Impl::meter(const Scene& scene, const SettledView& view,
                               const Progress& progress) {
  if (is_all_unlit(data_of(scene))) return {};
  const auto waiting = [&](double /*fraction*/) { return !progress || progress(0); };
  return meter_radiance(
      render(scene, {view.camera, metering_settings(view.settings)}, {{Output::radiance}}, waiting)
          .radiance);
}

Renderer::Renderer(const RendererOptions& options) : impl_(std::make_unique<Impl>(options)) {}
Renderer::Renderer(Renderer&& other) noexcept = default;
Renderer& Renderer::operator=(Renderer&& other) noexcept = default;
Renderer::~Renderer() = default;

Frame Renderer::render(const Scene& scene, const SceneCamera& camera,
                       const std::set<Output>& outputs, const RenderSettings& settings,
                       const Progress& progress) {
  SettledView view = settle_view(scene, camera, settings);
  Display& display = view.settings.display;
  if (display.auto_exposure &&
      (outputs.contains(Output::color) || outputs.contains(Output::radiance))) {
    display.exposure += impl_->meter(scene, view, progress).stops;
  }
  RenderedFrame frame = impl_->render(scene, view, {outputs}, progress);
  frame.exposure = display.exposure;
  impl_->warn_of_view(scene, view, frame);
  if (frame.coarse_positions > 0) {
    impl_->warn()(
        "`position` holds 32-bit floats, which this far from the origin are off by more than a "
        "pixel is wide; unproject the depth in doubles, or move the scene and the camera");
  }
  return std::move(static_cast<Frame&>(frame));
}

std::vector<Hit> Renderer::cast_rays(const Scene& scene, std::span<const Ray> rays,
                                     const Progress& progress) {
  std::vector<Hit> hits(rays.size());
  cast(*impl_, scene, rays, false, progress, [&](std::size_t i, const Hit& hit) { hits[i] = hit; });
  return hits;
}

std::vector<std::uint8_t> Renderer::occluded(const Scene& scene, std::span<const Ray> rays,
                                             const Progress& progress) {
  std::vector<std::uint8_t> blocked(rays.size());
  cast(*impl_, scene, rays, true, progress,
       [&](std::size_t i, const Hit& /*hit*/) { blocked[i] = 1; });
  return blocked;
}

}  // namespace rayster
