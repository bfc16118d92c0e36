#include <rayster/match.hpp>

#include <algorithm>
#include <cmath>

#include "rayster/api/match_checks.hpp"
#include "rayster/api/renderer_impl.hpp"
#include "rayster/api/scene_impl.hpp"
#include "rayster/diagnose/report.hpp"
#include "rayster/gl/subpixel_probe.hpp"
#include "rayster/match/diff_picture.hpp"
#include "rayster/render/raster/rasterizer.hpp"

namespace rayster {

namespace {

// Gives each of a call's jobs its part of the whole.
class JobProgress {
 public:
  explicit JobProgress(const Progress& whole) : whole_(whole) {}

  /// For a job that takes this fraction of what is left.
  Progress next(double fraction) {
    if (!whole_) return {};
    const double from = done_, length = fraction * (1 - done_);
    done_ += length;
    return [this, from, length](double part) { return whole_(from + part * length); };
  }
  void finish() const {
    if (whole_ && !whole_(1)) throw Cancelled();
  }

 private:
  const Progress& whole_;
  double done_ = 0;
};

void warn_if_nothing_covered(Renderer& renderer, const MatchReport& report) {
  if (report.covered > 0) return;
  renderer.impl().warn()("the camera sees nothing, so there was nothing to compare");
}

void warn_if_saturated(Renderer& renderer, const DepthMap& depth) {
  if (!is_integer(depth.type) || depth.type.bits < 16 || depth.type.bits == 24) return;
  const auto count = std::ranges::count(depth.values.pixels, largest_finite(depth.type));
  if (count < 2 || std::ranges::count(depth.values.pixels, 0) == 0) return;  // else its background
  renderer.impl().warn()(fmt::format("{}: {} pixels hold {:g}, which agrees with any greater depth",
                                     depth.name, count, largest_finite(depth.type)));
}

}  // namespace

MatchReport match(Renderer& renderer, const Scene& scene, const SceneCamera& camera,
                  const MatchSettings& settings, const Progress& progress) {
  if (settings.tolerance || settings.subpixel_bits || settings.outliers != 0) {
    throw input_error("`tolerance`, `subpixel_bits` and `outliers` need a depth map to describe");
  }
  JobProgress jobs(progress);
  FrameRequest request{{Output::depth}, true};
  if (settings.picture) request.outputs.insert(Output::color);
  const auto settled = [&](View view) {
    RenderSettings render = settings.render;
    render.view = view;
    render.keep_unfinished = false;
    return settle_view(scene, camera, render);
  };
  const SettledView by_raster = settled(View::raster), by_ray = settled(View::raytrace);
  RenderedFrame raster = renderer.impl().render(scene, by_raster, request, jobs.next(0.4));
  RenderedFrame ray = renderer.impl().render(scene, by_ray, request, jobs.next(0.8));
  const int subpixel_bits = renderer.impl().with_upload(
      scene, [](GpuScene& /*gpu_scene*/) { return gl::subpixel_bits(); });

  const DepthMode mode = by_ray.settings.depth_mode;
  const Comparison comparison{scene.impl().data(),
                              make_camera(by_ray.camera, by_ray.settings.size, mode),
                              {subpixel_bits, fixed_depth_bits(mode)},
                              {raster.depth, raster.triangles},
                              {ray.depth, ray.triangles},
                              by_ray.settings.cull};
  MatchReport report = match(comparison);
  diagnosis::write_text_and_json(report, comparison);
  if (settings.picture) {
    report.picture = diff_picture({{{"Rasterized", std::move(raster.color)},
                                    {"Ray-traced", std::move(ray.color)},
                                    report,
                                    ray.depth}});
  }
  warn_if_nothing_covered(renderer, report);
  jobs.finish();
  return report;
}

MatchReport diagnose(Renderer& renderer, const Scene& scene, const SceneCamera& camera,
                     const DepthMap& depth, const MatchSettings& settings,
                     const Progress& progress) {
  SettledView view = settle_diagnosis(scene, camera, depth, settings);
  warn_if_saturated(renderer, depth);
  JobProgress jobs(progress);
  const diagnosis::Tracer tracer{
      [&](const diagnosis::CameraModel& through) {
        view.camera = through.source();
        RenderedFrame frame =
            renderer.impl().render(scene, view, {{Output::depth}, true}, jobs.next(0.1));
        view.settings.unprojection = Unprojection::chain;  // applies to every camera that is tried
        return diagnosis::Reference{&scene.impl().data(), through, std::move(frame.depth),
                                    std::move(frame.triangles), view.settings.cull};
      },
      [&](std::span<const Ray> rays) { return renderer.cast_rays(scene, rays, jobs.next(0.005)); }};

  diagnosis::Diagnosis found =
      diagnosis::diagnose(depth, SceneCamera(view.camera), tracer, settings);
  MatchReport& report = found.report;
  diagnosis::write_text_and_json(
      found, report.corrected_camera ? camera_to_json(*report.corrected_camera) : "");
  if (settings.picture) report.picture = diagnosis::picture_of(found, depth);
  warn_if_nothing_covered(renderer, report);
  jobs.finish();
  return std::move(report);
}

}  // namespace rayster
