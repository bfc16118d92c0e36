// What is behind a Renderer: a scene's upload on a device, and the loop that steps through jobs.
#pragma once

#include <atomic>

#include <rayster/renderer.hpp>

#include "rayster/gl/device.hpp"
#include "rayster/render/aov.hpp"
#include "rayster/render/exposure.hpp"
#include "rayster/scene/camera_warnings.hpp"

namespace rayster {

/// A camera and settings with nothing left open.
struct SettledView {
  SceneCamera camera;       ///< with its planes and its image size
  RenderSettings settings;  ///< with that size
};

/// `usual_size` is for when neither the settings, the camera nor the scene has one. Throws
/// InputError if anything is wrong with them, or they do not go together. It needs no OpenGL.
SettledView settle_view(const Scene& scene, SceneCamera camera, RenderSettings settings,
                        glm::ivec2 usual_size = default_size);

class Renderer::Impl {
 public:
  explicit Impl(const RendererOptions& options);
  Impl(const Impl&) = delete;
  Impl& operator=(const Impl&) = delete;
  ~Impl();

  /// As Renderer::render, with more to ask for and no warnings.
  RenderedFrame render(const Scene& scene, const SettledView& view, const FrameRequest& request,
                       const Progress& progress);

  /// The exposure that suits this view. Throws Cancelled if `progress`, which is told 0, says stop.
  Metering meter(const Scene& scene, const SettledView& view, const Progress& progress);

  /// Brings the upload up to date with `scene`, and calls `work` with it on the device's thread.
  /// `work` must call none of the caller's callbacks.
  template <typename Work>
  auto with_upload(const Scene& scene, Work work) {
    const SceneData& data = data_of(scene);
    return device_.run([&] { return work(upload(data)); });
  }

  /// Makes a job with `make(GpuScene&)`, and steps through it while `progress` allows. Then calls
  /// `finish(job)`, finished or not, and returns what that does. Only `progress` runs on the
  /// caller's thread.
  template <typename Make, typename Finish>
  auto run_job(const Scene& scene, const Progress& progress, Make make, Finish finish);

  const Warn& warn() const { return warn_; }
  void set_warn(Warn warn) { warn_ = std::move(warn); }

  /// Warns of an odd lens, and of a camera that sees nothing. `frame` is what it has just rendered.
  void warn_of_view(const Scene& scene, const SettledView& view, const Frame& frame);
  CameraWarnings camera_warnings;

 private:
  static const SceneData& data_of(const Scene& scene);
  GpuScene& upload(const SceneData& scene);

  Warn warn_;
  gl::Device& device_;
  std::unique_ptr<GpuScene> upload_;
  std::atomic<bool> busy_ = false;
};

template <typename Make, typename Finish>
auto Renderer::Impl::run_job(const Scene& scene, const Progress& progress, Make make,
                             Finish finish) {
  gl::require_unforked();
  if (busy_.exchange(true)) throw input_error("the renderer is still busy with another call");
  typename decltype(make(*upload_))::pointer job = nullptr;
  const auto clean_up = [&](Impl* /*self*/) {
    device_.dispose(job);
    busy_ = false;
  };
  const std::unique_ptr<Impl, decltype(clean_up)> guard(this, clean_up);

  if (progress && !progress(0)) throw Cancelled();
  with_upload(scene, [&](GpuScene& gpu_scene) { job = make(gpu_scene).release(); });
  while (!job->finished()) {
    device_.run([&] { job->step(); });
    if (progress && !progress(job->progress())) break;
  }
  return device_.run([&] { return finish(*job); });
}

}  // namespace rayster
