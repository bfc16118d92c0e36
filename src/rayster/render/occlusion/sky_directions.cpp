#include "rayster/render/occlusion/sky_directions.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "rayster/image/mipmap.hpp"
#include "rayster/scene/environment.hpp"

namespace rayster {

namespace {

// Where in [0, 1) the running sums, which start with 0, reach this fraction of their last.
double place_of_quantile(const std::vector<double>& sums, double fraction) {
  const double wanted = fraction * sums.back();
  const auto after = std::ranges::upper_bound(sums, wanted);
  const double within = (wanted - after[-1]) / (after[0] - after[-1]);
  return (static_cast<double>(after - sums.begin() - 1) + within) /
         static_cast<double>(sums.size() - 1);
}

}  // namespace

SkyDirections::SkyDirections(const GpuScene& gpu_scene) {
  const Image<glm::vec3>& map = gpu_scene.scene().environment.map;
  if (map.empty()) return;
  const Image<glm::vec3> grid = resized(map, glm::ivec2(2, 1) * gpu::SKY_GRID_ROWS);
  std::vector<double> rows{0};
  std::vector<std::vector<double>> cells(grid.size.y, {0});
  for (int y = 0; y < grid.size.y; ++y) {
    for (int x = 0; x < grid.size.x; ++x) {
      const glm::dvec3 radiance = grid.at(x, y);
      cells[y].push_back(cells[y].back() +
                         std::max((radiance.r + radiance.g + radiance.b) / 3, 1e-20));
    }
    const double side = std::numbers::pi / grid.size.y;
    rows.push_back(rows.back() + cells[y].back() * side * side * std::sin(side * (y + 0.5)));
  }

  Image<glm::vec4> table(glm::ivec2{gpu::SKY_GRID_ROWS});
  for (int y = 0; y < table.size.y; ++y) {
    const double v = place_of_quantile(rows, (y + 0.5) / table.size.y);
    const std::vector<double>& row =
        cells[std::min(static_cast<int>(v * grid.size.y), grid.size.y - 1)];
    for (int x = 0; x < table.size.x; ++x) {
      const double u = place_of_quantile(row, (x + 0.5) / table.size.x);
      table.at(x, y) = {map_direction({u, v}), 1 / rows.back()};
    }
  }
  table_ = gl::Texture(GL_RGBA32F, table.size);
  table_.write({}, table.size, GL_RGBA, GL_FLOAT, table.pixels.data());
}

}  // namespace rayster
