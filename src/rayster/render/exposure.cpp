#include "rayster/render/exposure.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "rayster/render/settings.hpp"

namespace rayster {

bool is_all_unlit(const SceneData& scene) {
  const std::vector<bool> used = used_materials(scene);
  for (std::size_t i = 0; i < used.size(); ++i) {
    if (used[i] && !scene.materials[i].unlit) return false;
  }
  return true;
}

RenderSettings metering_settings(RenderSettings settings) {
  constexpr double longest_side = 120;
  const glm::dvec2 size = settings.size;
  settings.size = glm::ceil(size * std::min(longest_side / std::max(size.x, size.y), 1.0));
  settings.samples = settings.view == View::pathtrace ? 16 : 4;
  settings.seed = 0;
  settings.transparent = true;
  settings.ground = false;
  settings.display = {};
  settings.time_limit.reset();
  settings.keep_unfinished = false;
  return settings;
}

Metering meter_radiance(const Image<glm::vec4>& radiance) {
  std::vector<double> levels;
  for (const glm::vec4& pixel : radiance.pixels) {
    if (pixel.a > 0.1F) levels.push_back(std::max({pixel.r, pixel.g, pixel.b}) / pixel.a);
  }
  if (levels.empty()) return {};
  std::ranges::sort(levels);
  const auto count = static_cast<double>(levels.size());
  const auto quantile = [&](double part) {
    return levels[static_cast<std::size_t>(part * (count - 1))];
  };

  // Highlights and lamps may burn out, but not a small lit part of a dark model.
  const double bright = std::max(quantile(0.95), quantile(0.995) / 8);
  if (!(bright > 0)) return {.black_fraction = 1};
  // Shadows say nothing about how strong the light is.
  const auto lit = std::ranges::lower_bound(levels, bright / 50);
  const double mean =
      std::accumulate(lit, levels.end(), 0.0,
                      [&](double sum, double level) { return sum + std::min(level, bright); }) /
      static_cast<double>(levels.end() - lit);

  // The bright parts reach the tone map's knee, unless that lifts the mean beyond a light grey.
  const double wanted = std::log2(std::min(0.8 / bright, 0.35 / mean));
  const double stops =
      std::clamp<double>(std::round(10 * wanted) / 10, -most_stops, most_stops) + 0.0;
  const auto visible = std::ranges::lower_bound(levels, 0.04 / std::exp2(stops));
  return {static_cast<float>(stops), static_cast<double>(visible - levels.begin()) / count};
}

}  // namespace rayster
