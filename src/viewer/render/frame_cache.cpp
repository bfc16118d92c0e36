#include "viewer/render/frame_cache.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "rayster/base/parallel.hpp"
#include "rayster/gl/driver.hpp"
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
      size_(view_state_.settings.size) {}

void FrameCache::step(Mode mode) {
  const double start = seconds_now();
  const std::vector<View> views = views_of(mode);
  if (views.empty()) {
    draw_aov(mode);
    aov_seconds_[mode] += seconds_now() - start;
    return;
  }
  const View behind = std::ranges::min(views, {}, [&](View view) {
    const std::deque<Film>& films = shadings_[view].films;
    return films.empty() ? -1 : films.back().samples();
  });
  shade(behind);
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
    if (found == shadings_.end() || found->second.films.empty()) return {0, wanted};
    least.samples = std::min(least.samples, found->second.films.back().samples());
    least.seconds += found->second.seconds;
  }
  return least;
}

Picture FrameCache::picture(Mode mode, const Display& display) {
  if (aov_pictures_.contains(mode)) return aov_pictures_.at(mode);
  Picture picture;
  for (const View view : views_of(mode)) {
    Shading& shading = shadings_.at(view);
    Image<Rgba8> whole;
    for (std::size_t i = 0; i < shading.tiles.size(); ++i) {
      put_tile(read_back<Rgba8>(shading.films[i].resolve(display), GL_RGBA, GL_UNSIGNED_BYTE),
               shading.tiles[i], size_, whole);
    }
    picture.sides.push_back(std::make_shared<Image<Rgba8>>(std::move(whole)));
  }
  return picture;
}

// The tiles take turns, so the last one never has more samples than another.
void FrameCache::shade(View view) {
  Shading& shading = shadings_[view];
  const RenderSettings settings = view_state_.settings_for(view);
  shading.tiles = tiles_of(size_, largest_tile(settings));
  while (shading.films.size() < shading.tiles.size()) {
    shading.films.emplace_back(upload_->gpu_scene, TileTask(view_state_.camera, settings,
                                                            shading.tiles[shading.films.size()]));
  }
  std::ranges::min_element(shading.films, {}, &Film::samples)->step();
}

void FrameCache::draw_aov(Mode mode) {
  Strips& strips = mode == Mode::normal ? normals_ : depths_;
  Image<Rgba8> image;
  if (mode == Mode::match) {
    if (!analysis_) return analyse();
    image = class_picture(analysis_->report.classes, analysis_->views.ray.depth);
  } else if (strips.next_row < size_.y) {
    return trace_strip(strips,
                       mode == Mode::normal ? std::set{Attribute::normal} : std::set<Attribute>{});
  } else if (mode == Mode::depth) {
    image = depth_picture(strips.data.depth);
  } else {
    image = normal_picture(std::exchange(strips.data, {}).attributes[Attribute::normal]);
  }
  aov_pictures_[mode] = {{std::make_shared<Image<Rgba8>>(std::move(image))}};
}

// It is `render_both_views` and `match`, taken apart into steps.
void FrameCache::analyse() {
  if (analysis_) return;
  if (depths_.next_row < size_.y) return trace_strip(depths_, {});
  if (unjudged_) return judge_strip();
  // The rasterizer draws the picture in one piece: in strips it would snap vertices elsewhere.
  const RenderSettings settings = view_state_.settings_for(View::raster);
  unjudged_ = std::make_shared<Analysis>(
      Analysis{view_state_,
               {view_state_.loaded_scene->scene,
                make_camera(view_state_.camera, size_, settings.depth_mode),
                {gl::driver_info().subpixel_bits, fixed_depth_bits(settings.depth_mode)},
                render_aovs(upload_->gpu_scene, view_state_.camera, settings),
                depths_.data},
               {.classes = Image<PixelClass>(size_)}});
}

void FrameCache::trace_strip(Strips& strips, const std::set<Attribute>& attributes) {
  const RenderSettings settings = view_state_.settings_for(View::raytrace);
  const int rows = std::min(strip_rows(), size_.y - strips.next_row);
  for (Tile tile : tiles_of({size_.x, rows}, settings.tile_side)) {
    tile.corner.y += strips.next_row;
    Aovs part =
        render_aovs(upload_->gpu_scene, TileTask(view_state_.camera, settings, tile), attributes);
    put_tile(std::move(part.depth), tile, size_, strips.data.depth);
    put_tile(std::move(part.triangles), tile, size_, strips.data.triangles);
    for (auto& [attribute, values] : part.attributes) {
      put_tile(std::move(values), tile, size_, strips.data.attributes[attribute]);
    }
  }
  strips.next_row += rows;
}

void FrameCache::judge_strip() {
  const Comparison comparison = unjudged_->views.comparison();
  Image<PixelClass>& classes = unjudged_->report.classes;
  const int rows = std::min(strip_rows(), size_.y - judged_rows_);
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

// A few hundredths of a second for a CPU.
int FrameCache::strip_rows() const {
  return std::max((1 << 16) / size_.x / gpu::GROUP_SIDE, 1) * gpu::GROUP_SIDE;
}

std::optional<glm::dvec3> surface_at(GpuScene& gpu_scene, const ViewState& view_state,
                                     glm::ivec2 pixel) {
  const glm::dvec2 center = center_of(pixel, view_state.settings.size);
  const TileTask task(view_state.camera, view_state.settings_for(View::raytrace),
                      {glm::ivec2(center), {1, 1}});
  const Aovs data = render_aovs(gpu_scene, task);
  if (!data.triangles.at(0, 0)) return std::nullopt;
  return point_at_depth(task.camera, center, data.depth.at(0, 0));
}

}  // namespace rayster::viewer
