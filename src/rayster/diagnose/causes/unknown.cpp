// Describes what no cause accounts for.
#include <map>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "rayster/diagnose/causes/residual.hpp"
#include "rayster/diagnose/numbers.hpp"

namespace rayster::diagnosis {

namespace {

struct Pattern {
  explicit Pattern(const Explanation& explanation) {
    const Reference& reference = *explanation.reference;
    for (const glm::ivec2 pixel : explanation.comparison.unexplained_pixels()) {
      const double depth = explanation.comparison.depth.at(pixel.x, pixel.y);
      const TriangleId hit = reference.triangles.at(pixel.x, pixel.y);
      on_outlines += is_on_outline(reference.depth, pixel) ? 1 : 0;
      if (hit) ++of_objects[reference.scene->instances[hit.instance].id];
      if (!hit || depth == 0) {
        ++(hit ? only_rays : only_file);
        continue;
      }
      const double right = reference.depth.at(pixel.x, pixel.y);
      ++(depth < right ? nearer : farther);
      worst = std::max(worst, std::abs(depth / right - 1));
    }
  }

  std::size_t only_file = 0, only_rays = 0, nearer = 0, farther = 0, on_outlines = 0;
  double worst = 0;  // relative
  std::map<ObjectId, std::size_t> of_objects;
};

std::string advice_for(const Pattern& pattern, const Explanation& explanation) {
  const std::size_t all = explanation.remaining();
  if (pattern.nearer + pattern.farther == all && pattern.worst > 0 && pattern.worst < 0.02) {
    const double decade = std::pow(10, std::floor(std::log10(pattern.worst)));
    return fmt::format(" If that is precise enough, pass `tolerance={:.1g}`.",
                       std::ceil(pattern.worst / decade) * decade);
  }
  if (10 * pattern.on_outlines >= 9 * all && all >= 10) {
    return " They lie on outlines, as when depth is resized, or a mesh has other triangles.";
  }
  if (1000 * all < 5 * explanation.comparison.report.covered) {
    return " If so few do not matter, pass `outliers=0.005`.";
  }
  if (!pattern.of_objects.empty() && 2 * all < explanation.comparison.report.covered) {
    const auto [id, count] = *std::ranges::max_element(
        pattern.of_objects, {}, [](const auto& entry) { return entry.second; });
    const std::vector<std::string>& names = explanation.reference->scene->object_names;
    if (pattern.only_file + pattern.nearer == all)
      return " The file may have an object that the scene lacks.";
    if (2 * count > all && names.size() > 1 && id - 1 < names.size()) {
      return fmt::format(" Most lie on \"{}\" (id {}), which may have another pose or shape.",
                         names[id - 1], id);
    }
  }
  return "";
}

}  // namespace

std::string places_of_remaining(const Explanation& explanation) {
  const glm::ivec2 size = explanation.comparison.depth.size;
  glm::ivec2 low = size, high(0);
  std::vector<std::string> places;
  for (glm::ivec2 pixel : explanation.comparison.unexplained_pixels()) {
    pixel = flipped(pixel, explanation.hypothesis.flip, size);
    low = glm::min(low, pixel);
    high = glm::max(high, pixel);
    if (places.size() < 5) places.push_back(fmt::format("({}, {})", pixel.x, pixel.y));
  }
  std::string first = fmt::format("at {}", fmt::join(places, ", "));
  if (explanation.remaining() <= places.size()) return first;
  return fmt::format("{} and elsewhere in columns {} to {} of rows {} to {}", first, low.x, high.x,
                     low.y, high.y);
}

Cause unknown_cause(const Problem& problem, const Explanation& explanation) {
  const Pattern pattern(explanation);
  std::vector<std::string> parts;
  for (const auto& [count, words] : {std::pair(pattern.only_file, "covered only in the file"),
                                     std::pair(pattern.only_rays, "covered only by the rays"),
                                     std::pair(pattern.nearer, "nearer in the file"),
                                     std::pair(pattern.farther, "farther in the file")}) {
    if (count > 0) parts.push_back(fmt::format("{} {}", count, words));
  }
  const std::string size = pattern.worst > 0 && pattern.worst < 1
                               ? fmt::format(", by up to {:.3g}%", 100 * pattern.worst)
                               : "";
  return {"unknown",
          fmt::format("{} is not explained by flips, a shift, a zoom, {}confused axes or pose "
                      "conventions, a small pose error, another encoding of depth, clipping, "
                      "culling, a missing object, anti-aliasing or noise. Pixels: {}{}. They are "
                      "{}.{}",
                      explanation.causes.empty() ? "The difference" : "The rest",
                      problem.meant.camera.source().distortion ? "ignored distortion, " : "",
                      fmt::join(parts, ", "), size, places_of_remaining(explanation),
                      advice_for(pattern, explanation))};
}

}  // namespace rayster::diagnosis
