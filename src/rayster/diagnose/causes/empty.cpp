#include "rayster/diagnose/causes/empty.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "rayster/diagnose/causes/pose.hpp"

namespace rayster::diagnosis {

namespace {

// The ids of the common confusions under which the camera sees something, or else nothing.
std::vector<std::string> confusions_that_see(const Problem& problem, bool something) {
  const glm::ivec2 size = problem.file.size();
  PixelSamples grid;
  for (int i = 0; i < 32 * 24; ++i) {
    grid.background.push_back((2 * glm::ivec2(i % 32, i / 32) + 1) * size / glm::ivec2(64, 48));
  }
  std::vector<Hypothesis> poses = confused_poses(null_hypothesis(problem));
  std::erase_if(poses,
                [](const Hypothesis& h) { return h.confusions.size() > 1 || h.rarity > 0.1; });
  const std::vector<Observation> seen = observe(problem, grid, poses);
  std::vector<std::string> ids;
  for (std::size_t i = 0; i < poses.size(); ++i) {
    const std::string& id = poses[i].confusions[0].id;
    if ((seen[i].covered_background > 0) == something && std::ranges::count(ids, id) == 0) {
      ids.push_back(id);
    }
  }
  return ids;
}

}  // namespace

std::optional<Cause> empty_cause(const Problem& problem) {
  const DepthFile& file = problem.file;
  const Reference& meant = problem.meant;
  glm::dvec2 depths(HUGE_VAL, -HUGE_VAL);
  std::size_t hits = 0;
  for (std::size_t i = 0; i < meant.depth.pixels.size(); ++i) {
    if (!meant.triangles.pixels[i]) continue;
    ++hits;
    depths = {std::min<double>(depths.x, meant.depth.pixels[i]),
              std::max<double>(depths.y, meant.depth.pixels[i])};
  }
  // One value everywhere is what the image was cleared to, unless a wall fills the view.
  const double first = file.values().pixels[0];
  const bool is_wall = hits == meant.depth.pixels.size() && depths.y - depths.x < 1e-4 * depths.y;
  const bool is_constant =
      std::ranges::count(file.values().pixels, first) == std::ssize(file.values().pixels);
  const bool is_blank = file.range().x > file.range().y;
  if (hits == 0 || !(is_blank || (is_constant && !is_wall))) return std::nullopt;

  std::string detail = fmt::format(
      "The file shows nothing{}, where the camera sees {} pixels at depths from {:.4g} to {:.4g}. "
      "Check that anything was drawn, and that the near and far planes hold those depths.",
      is_constant ? fmt::format(" but {:g}", first) : "", hits, depths.x, depths.y);
  const std::vector<std::string> ids = confusions_that_see(problem, false);
  if (!ids.empty()) {
    detail += fmt::format(" These mistakes would make the camera see nothing too: {}.",
                          fmt::join(ids, ", "));
  }
  return Cause{"empty", detail};
}

std::string why_camera_sees_nothing(const Problem& problem) {
  const std::vector<std::string> ids = confusions_that_see(problem, true);
  if (ids.empty()) return "The camera sees nothing, and no usual confusion of its pose is why.";
  return fmt::format(
      "The camera sees nothing. It would see the scene, were its pose corrected for "
      "one of these: {}.",
      fmt::join(ids, ", "));
}

}  // namespace rayster::diagnosis
