#include "rayster/match/match.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "rayster/base/parallel.hpp"
#include "rayster/match/coverage.hpp"

namespace rayster {

namespace {

// What one renderer says of a pixel, held against the triangle that it names.
class Claim {
 public:
  Claim(const Comparison& comparison, const DepthImage& image, glm::ivec2 pixel)
      : camera_(comparison.camera),
        triangle_(
            project_triangle(comparison.scene, camera_, image.triangles.at(pixel.x, pixel.y))),
        fragment_(fragment_at(camera_, pixel, image.depth.at(pixel.x, pixel.y))),
        footprint_(footprint_of(triangle_, camera_, fragment_, comparison.precision)) {}

  double z() const { return fragment_.ndc.z; }
  double depth_per_z() const { return fragment_.depth_per_z; }
  /// 0 at the near plane and 1 at the far one.
  double farness() const { return (z() - z_range().x) / (z_range().y - z_range().x); }

  /// However steep the triangle, two points of it differ by no more than its corners.
  double tolerance() const {
    return std::min(footprint_.slope_error, footprint_.z_span) + footprint_.rounding_error +
           sliver_;
  }
  /// Costs more than all the rest, and few pixels need it.
  void allow_for_slivers() { sliver_ = sliver_error(triangle_, camera_, fragment_, footprint_); }

  /// Whether the triangle, moved by no more than its reach, gives this depth at this pixel.
  bool is_possible() const {
    return footprint_.inside >= -1 && clip_margin() >= -plane_error() &&
           std::abs(z() - footprint_.z) <= plane_error();
  }
  bool is_at_edge() const { return footprint_.inside <= 1; }
  bool is_at_clip_line() const { return clip_margin() <= plane_error(); }

 private:
  glm::dvec2 z_range() const { return ndc_depth_range(camera_.projection.depth_mode); }
  double plane_error() const {
    return footprint_.slope_error + footprint_.rounding_error + sliver_;
  }
  double clip_margin() const {
    return std::min(footprint_.z - std::min(z_range().x, z_range().y), 1 - footprint_.z);
  }

  const Camera& camera_;
  ProjectedTriangle triangle_;
  Fragment fragment_;
  Footprint footprint_;
  double sliver_ = 0;
};

// The renderers differ. That is fair if each is right about its own triangle, and the nearer
// triangle could have been missed.
PixelVerdict judge_difference(const std::optional<Claim>& raster, const std::optional<Claim>& ray) {
  if (raster && !raster->is_possible()) {
    return {PixelClass::unexplained, "the rasterizer's triangle is not at that place and depth"};
  }
  if (ray && !ray->is_possible()) {
    return {PixelClass::unexplained, "the ray's triangle is not at that place and depth"};
  }
  const bool raster_is_nearer = raster && (!ray || raster->farness() < ray->farness());
  const std::optional<Claim>& nearer = raster_is_nearer ? raster : ray;
  if (nearer && nearer->is_at_edge()) {
    return {PixelClass::edge, "the centre is within the snapping distance of a triangle's edge"};
  }
  if (nearer && nearer->is_at_clip_line()) {
    return {PixelClass::edge,
            "the centre is within the snapping distance of the near or far plane"};
  }
  return {PixelClass::unexplained, raster_is_nearer
                                       ? "the ray missed a triangle that the rasterizer drew"
                                       : "the rasterizer did not draw a triangle that the ray hit"};
}

}  // namespace

PixelVerdict judge_pixel(const Comparison& comparison, glm::ivec2 pixel) {
  const TriangleId drawn = comparison.raster.triangles.at(pixel.x, pixel.y);
  const TriangleId hit = comparison.ray.triangles.at(pixel.x, pixel.y);
  if (!drawn && !hit) return {PixelClass::agree, "neither sees anything"};
  std::optional<Claim> raster, ray;
  if (drawn) raster.emplace(comparison, comparison.raster, pixel);
  if (hit) ray.emplace(comparison, comparison.ray, pixel);

  const auto tolerance = [&] {
    if (!raster || !ray) return 0.0;
    return ray->tolerance() + (drawn == hit ? 0 : raster->tolerance());
  };
  const auto agrees = [&] {
    return raster && ray && std::abs(raster->z() - ray->z()) <= tolerance();
  };
  if (!agrees()) {
    if (raster) raster->allow_for_slivers();
    if (ray) ray->allow_for_slivers();
  }
  PixelVerdict verdict =
      agrees() ? PixelVerdict{PixelClass::agree, "the depths are within the tolerance"}
               : judge_difference(raster, ray);
  verdict.tolerance = ray ? tolerance() * ray->depth_per_z() : 0;
  return verdict;
}

void reject_cracks(const Comparison& comparison, Image<PixelClass>& classes) {
  const Camera& camera = comparison.camera;
  std::vector<glm::ivec2> pixels;
  std::vector<glm::dvec2> centers;
  for (glm::ivec2 pixel(0); pixel.y < classes.size.y; ++pixel.y) {
    for (pixel.x = 0; pixel.x < classes.size.x; ++pixel.x) {
      if (classes.at(pixel.x, pixel.y) != PixelClass::edge) continue;
      pixels.push_back(pixel);
      centers.emplace_back(fragment_at(camera, pixel, 1).ndc);
    }
  }
  const auto nearby =
      triangles_near(comparison.scene, camera, centers, comparison.precision.subpixel_bits);
  parallel_for(pixels.size(), [&](std::size_t i) {
    const glm::ivec2 pixel = pixels[i];
    const auto depth_in = [&](const DepthImage& image) {
      return image.triangles.at(pixel.x, pixel.y) ? image.depth.at(pixel.x, pixel.y) : HUGE_VAL;
    };
    const double raster = depth_in(comparison.raster), ray = depth_in(comparison.ray);
    const Fragment nearer = fragment_at(camera, pixel, std::min(raster, ray));
    std::vector<Occluder> occluders;
    for (const TriangleId id : nearby[i]) {
      if (!is_solid(comparison.scene, camera, id, centers[i], comparison.cull)) continue;
      const ProjectedTriangle triangle = project_triangle(comparison.scene, camera, id);
      occluders.push_back(
          {id, triangle, footprint_of(triangle, camera, nearer, comparison.precision)});
    }
    const double farther = std::max(raster, ray);
    const std::optional<double> seen =
        std::isfinite(farther) ? std::optional(fragment_at(camera, pixel, farther).ndc.z)
                               : std::nullopt;
    if (is_covered_before(occluders, camera, nearer, seen)) {
      classes.at(pixel.x, pixel.y) = PixelClass::unexplained;
    }
  });
}

MatchReport summarize(Image<PixelClass> classes, const Image<std::uint8_t>& covered,
                      const Image<float>& depth, const Image<float>& reference) {
  MatchReport report{.classes = std::move(classes)};
  std::vector<float> errors;
  for (std::size_t i = 0; i < covered.pixels.size(); ++i) {
    const PixelClass kind = report.classes.pixels[i];
    ++(kind == PixelClass::agree  ? report.agree
       : kind == PixelClass::edge ? report.edge
                                  : report.unexplained);
    if (covered.pixels[i] == 0) continue;
    ++report.covered;
    // An orthographic camera can see a depth of 0, which has no relative error.
    if (kind == PixelClass::agree && reference.pixels[i] != 0) {
      errors.push_back(std::abs((depth.pixels[i] - reference.pixels[i]) / reference.pixels[i]));
    }
  }
  if (errors.empty()) return report;
  const auto middle = errors.begin() + std::ssize(errors) / 2;
  std::ranges::nth_element(errors, middle);
  report.median_relative_error = *middle;
  report.max_relative_error = std::ranges::max(errors);
  return report;
}

MatchReport match(const Comparison& comparison) {
  const glm::ivec2 size = comparison.ray.depth.size;
  Image<PixelClass> classes(size);
  Image<std::uint8_t> covered(size);
  parallel_for(size.y, [&](std::size_t row) {
    const auto y = static_cast<int>(row);
    for (int x = 0; x < size.x; ++x) {
      classes.at(x, y) = judge_pixel(comparison, {x, y}).kind;
      covered.at(x, y) = comparison.raster.triangles.at(x, y) || comparison.ray.triangles.at(x, y);
    }
  });
  reject_cracks(comparison, classes);
  return summarize(std::move(classes), covered, comparison.raster.depth, comparison.ray.depth);
}

}  // namespace rayster
