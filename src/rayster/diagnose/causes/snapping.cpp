// Finds a rasterizer's GL_SUBPIXEL_BITS by doing as it does. That a wider tolerance makes the
// images match would be no proof: it would hide a small shift as well.
#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/format.h>

#include "rayster/diagnose/causes/residual.hpp"
#include "rayster/diagnose/rasterize.hpp"

namespace rayster::diagnosis {

namespace {

// Some of the unexplained pixels that snapping could be behind, and few of any one triangle.
std::vector<glm::ivec2> snapping_witnesses(const Explanation& explanation) {
  const Reference& reference = *explanation.reference;
  const std::vector<glm::ivec2> pixels = explanation.comparison.unexplained_pixels();
  std::map<std::pair<std::uint32_t, std::uint32_t>, int> taken;
  std::vector<glm::ivec2> witnesses;
  for (std::size_t i = 0; i < pixels.size(); i += pixels.size() / 600 + 1) {
    const glm::ivec2 pixel = pixels[i];
    const float depth = reference.depth.at(pixel.x, pixel.y);
    const float error = std::abs(explanation.comparison.depth.at(pixel.x, pixel.y) - depth);
    if (error > 0.01F * std::abs(depth) && !is_on_outline(reference.depth, pixel)) continue;
    const TriangleId hit = reference.triangles.at(pixel.x, pixel.y);
    if (!hit || ++taken[{hit.instance, hit.triangle}] <= 4) witnesses.push_back(pixel);
  }
  return witnesses;
}

}  // namespace

void explain_snapping(const Problem& problem, Explanation& explanation) {
  if (!problem.find_subpixel_bits || explanation.tolerances.subpixel_bits < 8) return;
  const Reference& reference = *explanation.reference;
  if (reference.camera.source().distortion) return;
  const std::vector<glm::ivec2> pixels = snapping_witnesses(explanation);
  if (pixels.empty()) return;
  const Decoder decoder = explanation.decoder(problem.file);
  const auto miss = [&](glm::ivec2 pixel, double depth) {
    if (depth == 0 || explanation.comparison.depth.at(pixel.x, pixel.y) == 0) {
      return depth == explanation.comparison.depth.at(pixel.x, pixel.y) ? 0 : HUGE_VAL;
    }
    const glm::dvec2 range =
        decoder.depth_range(decoder.value_at(pixel), reference.camera.ray_through(pixel));
    return std::max({range.x - depth, depth - range.y, 0.0});
  };

  for (const int bits : {4, 5, 6, 7}) {  // OpenGL asks for at least 4
    const std::vector<DrawnPixel> drawn = rasterize_at(reference, pixels, bits);
    std::size_t mended = 0;
    for (std::size_t i = 0; i < pixels.size(); ++i) {
      const double depth = reference.depth.at(pixels[i].x, pixels[i].y);
      const double allowed = std::min(miss(pixels[i], depth) / 4, 1e-3 * std::abs(drawn[i].depth));
      mended += miss(pixels[i], drawn[i].depth) <= allowed ? 1 : 0;
    }
    if (5 * mended < 3 * pixels.size()) continue;
    explanation.tolerances.subpixel_bits = bits;
    explanation.notes.push_back(fmt::format(
        "The rasterizer has {} subpixel bits{}: it rounds vertices to 1/{} of a pixel. That "
        "distance was allowed.",
        bits, bits == 4 ? ", as SwiftShader does" : "", 1 << bits));
    explanation.compare_again(problem.file);
    return;
  }
}

}  // namespace rayster::diagnosis
