#include "cli/batch/time_limit.hpp"

#include "rayster/render/film.hpp"

namespace rayster::cli {

TimeLimit::TimeLimit(std::optional<double> seconds, const RenderSettings& settings)
    : seconds_(seconds), samples_(samples_of(settings)) {
  const double area = static_cast<double>(settings.size.x) * settings.size.y;
  double done = 0;
  for (const Tile& tile : tiles_of(settings.size, largest_tile(settings))) {
    tile_ends_.push_back(done += tile.size.x * tile.size.y / area);
  }
}

double TimeLimit::used() const {
  const std::chrono::duration<double> passed = std::chrono::steady_clock::now() - start_;
  return seconds_ ? passed.count() / *seconds_ : 0;
}

bool TimeLimit::allows(double done) const {
  const auto end = std::upper_bound(tile_ends_.begin(), tile_ends_.end() - 1, done);
  const double start = end == tile_ends_.begin() ? 0 : *(end - 1);
  const double samples = samples_ * (done - start) / (*end - start);
  constexpr double rounding = 1e-5;  // less than one row's share of a sample
  return samples < 1 - rounding || used() < *end;
}

}  // namespace rayster::cli
