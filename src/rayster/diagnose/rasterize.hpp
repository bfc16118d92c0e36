// What a rasterizer would draw at single pixels, to check a guess at how someone else's works.
#pragma once

#include "rayster/diagnose/tracer.hpp"

namespace rayster::diagnosis {

struct DrawnPixel {
  TriangleId triangle;
  double depth = 0;
};

/// The nearest triangle at each of `pixels` that `reference` does not leave out. With
/// `subpixel_bits`, the corners are first rounded to that grid. Holes of alpha are not seen.
std::vector<DrawnPixel> rasterize_at(const Reference& reference, std::span<const glm::ivec2> pixels,
                                     std::optional<int> subpixel_bits = std::nullopt);

/// What shows once the triangles that `is_left_out` names are gone too.
Reference peeled(Reference reference, const LeftOut& is_left_out);

}  // namespace rayster::diagnosis
