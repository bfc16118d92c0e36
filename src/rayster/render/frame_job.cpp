#include "rayster/render/frame_job.hpp"

#include <algorithm>
#include <cmath>

namespace rayster {
namespace {

bool is_picture(Output output) {
  return output == Output::color || output == Output::radiance;
}

// Rays give the same in strips, which keep a step short. The rasterizer would snap its vertices
// elsewhere, and draw the whole scene for each.
glm::ivec2 aov_tile_size(const RenderSettings& settings, Pace pace) {
  if (is_rasterized(settings.view)) return glm::ivec2(settings.tile_side);
  const int pixels = pace == Pace::interactive ? 1 << 16 : 1 << 21;
  const int rows = rows_holding(pixels, std::min(settings.size.x, settings.tile_side));
  return {settings.tile_side, std::min(rows, settings.tile_side)};
}

// Pixels that no tile reaches stay `black`.
template <typename Pixel>
void put_tile(Image<Pixel> pixels, const Tile& tile, glm::ivec2 size, Pixel black,
              Image<Pixel>& whole) {
  if (tile.size == size) {
    whole = std::move(pixels);
    return;
  }
  if (whole.empty()) whole = Image<Pixel>(size, black);
  paste(pixels, {tile.corner.x, size.y - tile.corner.y - tile.size.y}, whole);
}

constexpr Rgba8 opaque_black(0, 0, 0, 255);

}  // namespace

FrameJob::FrameJob(GpuScene& gpu_scene, SceneCamera camera, const RenderSettings& settings,
                   FrameRequest request, Pace pace)
    : gpu_scene_(gpu_scene),
      camera_(std::move(camera)),
      settings_(settings),
      request_(std::move(request)),
      pace_(pace) {
  if (request_.triangles || !std::ranges::all_of(request_.outputs, is_picture)) {
    aov_tiles_ = tiles_of(settings.size, aov_tile_size(settings, pace));
  }
  if (std::ranges::any_of(request_.outputs, is_picture)) {
    picture_tiles_ = tiles_of(settings.size, glm::ivec2(largest_tile(gpu_scene.scene(), settings)));
  }
}

bool FrameJob::finished() const {
  return aov_tiles_done_ == aov_tiles_.size() && picture_tiles_done_ == picture_tiles_.size();
}

void FrameJob::step() {
  if (aov_tiles_done_ < aov_tiles_.size()) {
    add_aov_tile(gpu_scene_, TileTask(camera_, settings_, aov_tiles_[aov_tiles_done_]), request_,
                 frame_);
    ++aov_tiles_done_;
  } else if (!finished()) {
    step_picture();
  }
}

void FrameJob::step_picture() {
  if (!picture_start_) picture_start_ = std::chrono::steady_clock::now();
  gpu_scene_.load_lighting();
  const std::size_t in_hand = pace_ == Pace::batch ? 1 : picture_tiles_.size();
  while (films_.size() < in_hand) {
    films_.emplace_back(gpu_scene_, TileTask(camera_, settings_,
                                             picture_tiles_[picture_tiles_done_ + films_.size()]));
    if (pace_ == Pace::batch) films_.back().relax();
  }
  // The first of those with the fewest, so the last never has more samples than another.
  std::ranges::min_element(films_, {}, &Film::samples)->step();

  const Film& last = films_.back();
  if (pace_ == Pace::interactive) {
    if (last.finished()) picture_tiles_done_ = picture_tiles_.size();
    return;
  }
  // Each tile gets its part of the time.
  const bool out_of_time =
      last.samples() > 0 && time_used() >= area_before(picture_tiles_done_ + 1);
  if (last.finished() || out_of_time) collect_film();
}

void FrameJob::collect_film() {
  const Tile& tile = picture_tiles_[picture_tiles_done_];
  if (request_.outputs.contains(Output::color)) {
    put_tile(films_.front().resolve(settings_.display), tile, settings_.size, opaque_black,
             frame_.color);
  }
  if (request_.outputs.contains(Output::radiance)) {
    Image<glm::vec4> radiance = films_.front().radiance();
    const glm::vec4 gain(glm::vec3(std::exp2(settings_.display.exposure)), 1);
    for (glm::vec4& pixel : radiance.pixels) pixel *= gain;
    put_tile(std::move(radiance), tile, settings_.size, {0, 0, 0, 1}, frame_.radiance);
  }
  films_.clear();
  ++picture_tiles_done_;
}

bool FrameJob::stop_early() {
  if (!picture_start_) return false;
  if (!films_.empty()) collect_film();
  picture_tiles_done_ = picture_tiles_.size();
  return true;
}

Image<Rgba8> FrameJob::preview(const Display& display) {
  Image<Rgba8> whole;
  for (std::size_t i = 0; i < films_.size(); ++i) {
    put_tile(films_[i].resolve(display), picture_tiles_[i], settings_.size, opaque_black, whole);
  }
  return whole;
}

// Beside a picture, the AOVs take next to no time.
double FrameJob::progress() const {
  if (finished()) return 1;
  if (picture_tiles_.empty()) return static_cast<double>(aov_tiles_done_) / aov_tiles_.size();
  const double in_hand = films_.empty() ? 0 : films_.back().progress();
  const double done = pace_ == Pace::interactive
                          ? in_hand
                          : std::lerp(area_before(picture_tiles_done_),
                                      area_before(picture_tiles_done_ + 1), in_hand);
  return std::min(std::max(done, time_used()), 1.0);
}

// As a fraction of the picture. Tiles come in rows, from the bottom up.
double FrameJob::area_before(std::size_t tile) const {
  if (tile == picture_tiles_.size()) return 1;
  const glm::dvec2 corner = picture_tiles_[tile].corner, size = settings_.size;
  return (corner.y * size.x + corner.x * picture_tiles_[tile].size.y) / (size.x * size.y);
}

// As a fraction of the time limit.
double FrameJob::time_used() const {
  if (!settings_.time_limit || !picture_start_) return 0;
  const std::chrono::duration<double> passed = std::chrono::steady_clock::now() - *picture_start_;
  return passed.count() / *settings_.time_limit;
}

RenderedFrame render_frame(GpuScene& gpu_scene, const SceneCamera& camera,
                           const RenderSettings& settings, const FrameRequest& request) {
  FrameJob job(gpu_scene, camera, settings, request);
  while (!job.finished()) job.step();
  return std::move(job.frame());
}

}  // namespace rayster
