#include "viewer/render/frame_cache.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "rayster/base/parallel.hpp"
#include "rayster/gl/subpixel_probe.hpp"
#include "rayster/match/diff_picture.hpp"
#include "rayster/render/raster/rasterizer.hpp"
#include "viewer/platform/clock.hpp"

namespace rayster::viewer {

namespace {

Image<Rgba8> normal_picture(const Image<glm::vec3>& normals) {
  Image<Rgba8> picture(normals.size);
  std::ranges::transform(normals.pixels, picture.pixels.begin(), [](glm::vec3 normal) {
    return normal == glm::vec3(0) ? Rgba8(0, 0, 0, 255) : Rgba8(normal * 127.5F + 128.0F, 255);
  });
  return picture;
}

}  // namespace

FrameCache::FrameCache(std::shared_ptr<Upload> upload, ViewState view_state)
    : upload_(std::move(upload)),
      view_state_(std::move(view_state)),
      size_(view_state_.settings.size),
      depths_(make_job(View::raytrace, {{Output::depth}, true})),
      normals_(make_job(View::raytrace, {{Output::normal}})) {}

void FrameCache::step(Mode mode) {
  const double start = seconds_now();
  const std::vector<View> views = views_of(mode);
  if (views.empty()) {
    draw_aov(mode);
    aov_seconds_[mode] += seconds_now() - start;
    return;
  }
  const View behind =
      std::ranges::min(views, {}, [&](View view) { return shadings_[view].samples(); });
  if (!shadings_[behind].job) shadings_[behind].job = make_job(behind, {{Output::color}});
  shadings_[behind].job->step();
  shadings_[behind].seconds += seconds_now() - start;
}

SampleCount FrameCache::progress(Mode mode) const {
  const std::vector<View> views = views_of(mode);
  if (views.empty()) {
    return {int{aov_pictures_.contains(mode)}, 1,
            aov_seconds_.contains(mode) ? aov_seconds_.at(mode) : 0};
  }
  const int wanted = samples_of(view_state_.settings_for(views[0]));
  SampleCount least{wanted, wanted};
  for (const View view : views) {
    const auto found = shadings_.find(view);
    if (found == shadings_.end() || !found->second.job) return {0, wanted};
    least.samples = std::min(least.samples, found->second.samples());
    least.seconds += found->second.seconds;
  }
  return least;
}

Picture FrameCache::picture(Mode mode, const Display& display) {
  if (aov_pictures_.contains(mode)) return aov_pictures_.at(mode);
  Picture picture;
  for (const View view : views_of(mode)) {
    picture.sides.push_back(
        std::make_shared<Image<Rgba8>>(shadings_.at(view).job->preview(display)));
  }
  return picture;
}

std::unique_ptr<FrameJob> FrameCache::make_job(View view, FrameRequest request) const {
  return std::make_unique<FrameJob>(upload_->gpu_scene, view_state_.camera,
                                    view_state_.settings_for(view), std::move(request),
                                    Pace::interactive);
}

void FrameCache::draw_aov(Mode mode) {
  FrameJob& job = mode == Mode::normal ? *normals_ : *depths_;
  Image<Rgba8> image;
  if (mode == Mode::match) {
    if (!analysis_) return analyse();
    image = class_picture(analysis_->report.classes, analysis_->views.ray.depth);
  } else if (!job.finished()) {
    return job.step();
  } else if (mode == Mode::depth) {
    image = depth_picture(job.frame().depth);
  } else {
    image = normal_picture(std::exchange(job.frame().normal, {}));
  }
  aov_pictures_[mode] = {{std::make_shared<Image<Rgba8>>(std::move(image))}};
}

// It is `render_both_views` and `match`, taken apart into steps.
void FrameCache::analyse() {
  if (analysis_) return;
  if (!depths_->finished()) return depths_->step();
  if (unjudged_) return judge_strip();
  // The rasterizer draws the picture in one piece: in strips it would snap vertices elsewhere.
  const RenderSettings settings = view_state_.settings_for(View::raster);
  unjudged_ = std::make_shared<Analysis>(
      Analysis{view_state_,
               {view_state_.loaded_scene->scene,
                make_camera(view_state_.camera, size_, settings.depth_mode),
                {gl::subpixel_bits(), fixed_depth_bits(settings.depth_mode)},
                render_aovs(upload_->gpu_scene, view_state_.camera, settings),
                depths_->frame()},
               {.classes = Image<PixelClass>(size_)}});
}

void FrameCache::judge_strip() {
  const Comparison comparison = unjudged_->views.comparison();
  Image<PixelClass>& classes = unjudged_->report.classes;
  constexpr int pixels = 1 << 16;  // a few hundredths of a second
  const int rows = std::min(std::max(pixels / size_.x, 1), size_.y - judged_rows_);
  parallel_for(rows, [&](std::size_t row) {
    const int y = judged_rows_ + static_cast<int>(row);
    for (int x = 0; x < size_.x; ++x) classes.at(x, y) = judge_pixel(comparison, {x, y}).kind;
  });
  judged_rows_ += rows;
  if (judged_rows_ < size_.y) return;

  reject_cracks(comparison, classes);
  Image<std::uint8_t> covered(size_);
  std::ranges::transform(comparison.raster.triangles.pixels, comparison.ray.triangles.pixels,
                         covered.pixels.begin(), std::logical_or());
  unjudged_->report =
      summarize(std::move(classes), covered, comparison.raster.depth, comparison.ray.depth);
  analysis_ = std::move(unjudged_);
}

std::optional<glm::dvec3> surface_at(GpuScene& gpu_scene, const ViewState& view_state,
                                     glm::ivec2 pixel) {
  const glm::dvec2 center = center_of(pixel, view_state.settings.size);
  // The camera of that one pixel.
  const Camera whole =
      make_camera(view_state.camera, view_state.settings.size, DepthMode::reversed);
  const Projection part = crop(whole.projection, whole.viewport, center - 0.5, {1, 1});
  const SceneCamera probe{.pose = whole.pose,
                          .lens = ClipMatrix{part.clip_from_view, DepthMode::reversed}};
  const RenderedFrame frame =
      render_aovs(gpu_scene, probe, {.size = {1, 1}, .cull = view_state.settings.cull});
  if (!frame.triangles.at(0, 0)) return std::nullopt;
  return point_at_depth(whole, center, frame.depth.at(0, 0));
}

}  // namespace rayster::viewer
