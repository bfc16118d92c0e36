#include "rayster/diagnose/compare.hpp"

#include <algorithm>
#include <cmath>

#include <glm/geometric.hpp>

#include "rayster/base/parallel.hpp"
#include "rayster/match/coverage.hpp"

namespace rayster::diagnosis {

namespace {

// What `footprint_of` comes to for an ordinary depth buffer, whose z is all but 1: eight roundings
// each of clip z and w over the range of 2, four of screen z, a step, and three to linearise.
constexpr double buffer_error = 16 * float_rounding;
// Most renderers have such a buffer, and floats in world space. Both errors are unbounded, for a
// close near plane and a distant origin, so unasked they count only up to this fraction of depth.
constexpr double unasked_error = 5e-4;

// What the file has at one pixel.
struct DecodedPixel {
  ViewRay ray;
  TriangleId hit;
  double value = 0;
  glm::dvec2 depth{0}, z{0};  // the least and the greatest of each
  bool has_depth = false, may_be_background = false;

  // How far its z is above `other`; negative if below.
  double excess(double other) const {
    return has_depth ? std::clamp(other, z.x, z.y) - other : -HUGE_VAL;
  }
};

class PixelClassifier {
 public:
  PixelClassifier(const Decoder& decoder, const Reference& reference, const Tolerances& tolerances)
      : decoder_(decoder),
        reference_(reference),
        scene_(*reference.scene),
        camera_(reference.camera.pinhole()),
        tolerances_(tolerances) {
    for (std::size_t i = 0; i < reference.depth.pixels.size(); ++i) {
      if (!reference.triangles.pixels[i]) continue;
      farthest_ = std::max<double>(farthest_, reference.depth.pixels[i]);
      ++hits_;
    }
  }

  // More pixels than this are far more than snapping could account for.
  std::size_t search_limit() const {
    const bool coarse = tolerances_.subpixel_bits < 8 || tolerances_.pose_rounding > 0;
    return std::clamp<std::size_t>(hits_ / (coarse ? 2 : 10), coarse ? 20'000 : 2000, 100'000);
  }

  DecodedPixel decoded(glm::ivec2 pixel) const {
    const DepthFile& file = decoder_.file;
    DecodedPixel p{reference_.camera.ray_through(pixel), reference_.triangles.at(pixel.x, pixel.y),
                   decoder_.value_at(pixel)};
    p.may_be_background = file.is_blank(p.value);
    // Where the values have a bias, 0 stands for a depth too.
    const bool zero_counts = !decoder_.encoding.is_proportional() ||
                             (!reference_.camera.is_perspective() && !is_integer(file.type()));
    p.has_depth = !p.may_be_background || (p.value == 0 && zero_counts);
    if (!p.has_depth) return p;
    p.depth = decoder_.depth_range(p.value, p.ray);
    const auto [least, most] = std::minmax({p.ray.z_at(p.depth.x), p.ray.z_at(p.depth.y)});
    p.z = {least, most};
    p.has_depth = least <= most;
    p.may_be_background = p.may_be_background || is_far_enough(p);
    return p;
  }

  // By the ray's own triangle. Nothing if the pixel's other triangles have to decide.
  std::optional<PixelClass> first_look(const DecodedPixel& p, double depth) const {
    if (p.ray.sideways) return sideways_class(p, depth);
    if (!p.hit) return p.may_be_background ? std::optional(PixelClass::agree) : std::nullopt;
    const double z = p.ray.z_at(depth), above = p.excess(z);
    const Fragment fragment = p.ray.fragment_at(z);
    if (std::abs(above) <= allowance(p.ray, fragment)) return PixelClass::agree;

    const Occluder own = occluder(p.hit, p.ray, fragment);
    const Footprint& footprint = own.footprint;
    double tolerance = std::min(footprint.slope_error, footprint.z_span) + footprint.rounding_error;
    if (std::abs(above) <= tolerance) return PixelClass::agree;
    // That is costly, and at most 12 roundings of the span for each reach in the image's side.
    const double most_sliver = 12 * float_rounding * std::min(footprint.z_span, 1.0) *
                               camera_.viewport.size.x / footprint.reach.x;
    const double sliver = std::abs(above) <= tolerance + most_sliver
                              ? sliver_error(own.triangle, camera_, fragment, footprint)
                              : 0;
    if (std::abs(above) <= tolerance + sliver) return PixelClass::agree;
    if (above > 0 && !decoder_.file.is_blank(p.value)) return std::nullopt;
    // The other renderer saw past the ray's triangle.
    tolerance = footprint.slope_error + footprint.rounding_error + sliver;
    if (is_at_edge_or_clip_line(p.ray, footprint, tolerance)) return std::nullopt;
    return PixelClass::unexplained;
  }

  // Whether a renderer could have given the file's value, though the ray found something else.
  bool is_edge(const DecodedPixel& p, double depth, std::vector<TriangleId> nearby) const {
    if (reference_.is_left_out) {
      std::erase_if(nearby, [&](TriangleId id) { return reference_.is_left_out(id, p.ray.ndc); });
    }
    const double hit_z = p.hit ? p.ray.z_at(depth) : -HUGE_VAL;
    const bool is_blank = decoder_.file.is_blank(p.value);
    const bool sees_nothing = p.hit && p.may_be_background && (is_blank || p.excess(hit_z) < 0);
    // The greatest value may be the background or a depth, so both are tried.
    const bool sees_other =
        !(is_blank && sees_nothing) &&
        std::ranges::any_of(nearby, [&](TriangleId id) { return accounts_for(id, p, hit_z); });
    if (!sees_nothing && !sees_other) return false;
    if (!p.hit) return true;
    const Fragment fragment = p.ray.fragment_at(hit_z);
    std::vector<Occluder> occluders;
    for (const TriangleId id : nearby) {
      if (!is_solid(scene_, camera_, id, p.ray.ndc, reference_.cull)) continue;
      occluders.push_back(occluder(id, p.ray, fragment));
    }
    return (sees_other && !is_covered_before(occluders, camera_, fragment, p.z.y)) ||
           (sees_nothing && !is_covered_before(occluders, camera_, fragment, std::nullopt));
  }

  // 0 for the background.
  float depth_in_file(const DecodedPixel& p, bool agrees) const {
    if (p.may_be_background && !(p.hit && agrees)) return 0;
    const double depth = decoder_.encoding.depth_of(p.value, p.ray);
    return std::isnan(depth) ? 0 : static_cast<float>(std::clamp(depth, -1e38, 1e38));
  }

 private:
  bool is_far_enough(const DecodedPixel& p) const {
    if (p.z.x <= 0 || p.depth.y == HUGE_VAL) return true;
    if (!std::isfinite(p.z.x)) return false;
    if (has_far_plane(p.ray) && p.z.x <= allowance(p.ray, p.ray.fragment_at(p.z.x))) return true;
    if (!decoder_.file.may_be_clear_value(p.value)) return false;
    // Normalising puts the background at either end, level with the farthest surface or not.
    return p.depth.x > farthest_ || (decoder_.encoding.parameters == 2 && !p.hit);
  }

  // Such a ray has no triangle on the pinhole's screen to derive a bound from.
  PixelClass sideways_class(const DecodedPixel& p, double depth) const {
    const double slack = (unasked_error + tolerances_.relative) * std::max(farthest_, -depth);
    const bool agrees = p.hit ? std::abs(p.value / decoder_.encoding.gain - depth) <=
                                    slack + decoder_.file.step_at(p.value) / decoder_.file.unit()
                              : p.may_be_background && (p.value >= 0 || !p.has_depth);
    return agrees ? PixelClass::agree : PixelClass::unexplained;
  }

  // The part of the tolerance, in z, that does not depend on the triangle.
  double allowance(const ViewRay& ray, const Fragment& fragment) const {
    const double per_fraction = std::abs(ray.depth_at(fragment.ndc.z)) / fragment.depth_per_z;
    const bool whole = tolerances_.ordinary_buffer || !reference_.camera.is_perspective();
    return (whole ? buffer_error : std::min(buffer_error, unasked_error * per_fraction)) +
           tolerances_.relative * per_fraction;
  }

  Occluder occluder(TriangleId id, const ViewRay& ray, const Fragment& fragment) const {
    ProjectedTriangle triangle = project_triangle(scene_, camera_, id);
    const double depth = std::abs(ray.depth_at(fragment.ndc.z));
    // Rounding the eye and the corners, then a product for each.
    const double in_world = 10 * float_rounding * glm::length(camera_.pose.eye);
    const double of_pose =
        tolerances_.pose_rounding * depth * ray.stretch + tolerances_.eye_rounding;
    triangle.position_error +=
        std::min(in_world, unasked_error * depth) +
        std::min(of_pose, tolerances_.most_rounding * pixel_size(ray, depth));
    Footprint footprint = footprint_of(triangle, camera_, fragment, {tolerances_.subpixel_bits, 0});
    footprint.rounding_error += allowance(ray, fragment);
    return {id, triangle, footprint};
  }

  // The least move that shifts a point at this depth by a pixel.
  double pixel_size(const ViewRay& ray, double depth) const {
    const glm::dvec2 focal = glm::abs(reference_.camera.focal_length());
    return (reference_.camera.is_perspective() ? depth / ray.stretch : 1) /
           std::max(focal.x, focal.y);
  }

  static bool has_far_plane(const ViewRay& ray) { return std::isfinite(ray.depth_at(0)); }

  static bool is_at_edge_or_clip_line(const ViewRay& ray, const Footprint& footprint,
                                      double error) {
    return footprint.inside <= 1 || 1 - footprint.z <= error ||
           (footprint.z <= error && has_far_plane(ray));
  }

  // Whether a renderer could have drawn this triangle there, at the file's depth.
  bool accounts_for(TriangleId id, const DecodedPixel& p, double hit_z) const {
    const double z = (p.z.x + p.z.y) / 2;
    if (!p.has_depth || !std::isfinite(z) || !std::isfinite(p.ray.depth_at(z))) return false;
    const Fragment fragment = p.ray.fragment_at(z);
    const Occluder other = occluder(id, p.ray, fragment);
    if (other.footprint.inside < -1) return false;
    const glm::dvec2 bounds = z_bounds_of(other, camera_, fragment);
    if (!(bounds.x <= std::min(p.z.y, 1.0) && bounds.y >= std::max(p.z.x, 0.0))) return false;
    if (is_at_edge_or_clip_line(p.ray, other.footprint, (bounds.y - bounds.x) / 2)) return true;
    // It lies behind the ray's triangle or crosses it. One well in front was culled or cut out.
    return bounds.x <= hit_z;
  }

  const Decoder& decoder_;
  const Reference& reference_;
  const SceneData& scene_;
  const Camera& camera_;
  Tolerances tolerances_;
  double farthest_ = -HUGE_VAL;
  std::size_t hits_ = 0;
};

}  // namespace

glm::dvec2 Decoder::depth_range(double value, const ViewRay& ray) const {
  double step = file.step_at(value);
  // The file is such a buffer, or was worked out from a bias as large.
  if (encoding.transfer == Encoding::Transfer::none) step += buffer_error * std::abs(encoding.bias);
  // A picture's white is no depth in thousandths that happens to be large.
  const bool clamps = file.is_saturated(value)
                          ? file.type().bits >= 16 || encoding.parameters > 0
                          : value == file.full_scale() && encoding.parameters == 2;
  const auto [least, most] = std::minmax({encoding.depth_of(value - step, ray),
                                          encoding.depth_of(clamps ? 1e300 : value + step, ray)});
  return {least, most};
}

std::vector<glm::ivec2> DepthComparison::unexplained_pixels() const {
  std::vector<glm::ivec2> pixels;
  for (glm::ivec2 pixel(0); pixel.y < depth.size.y; ++pixel.y) {
    for (pixel.x = 0; pixel.x < depth.size.x; ++pixel.x) {
      if (is_unexplained(pixel)) pixels.push_back(pixel);
    }
  }
  return pixels;
}

DepthComparison compare(const Decoder& decoder, const Reference& reference,
                        const Tolerances& tolerances) {
  const PixelClassifier classifier(decoder, reference, tolerances);
  const glm::ivec2 size = reference.depth.size;
  Image<PixelClass> classes(size);
  Image<float> depth(size);
  Image<std::uint8_t> covered(size);
  std::vector<std::vector<glm::ivec2>> open_rows(size.y);
  parallel_for(size.y, [&](std::size_t row) {
    for (int x = 0, y = static_cast<int>(row); x < size.x; ++x) {
      const DecodedPixel pixel = classifier.decoded({x, y});
      const std::optional<PixelClass> kind = classifier.first_look(pixel, reference.depth.at(x, y));
      classes.at(x, y) = kind.value_or(PixelClass::unexplained);
      if (!kind) open_rows[row].emplace_back(x, y);
      depth.at(x, y) = classifier.depth_in_file(pixel, kind == PixelClass::agree);
      covered.at(x, y) = pixel.hit || depth.at(x, y) != 0;
    }
  });

  std::vector<glm::ivec2> open;
  for (const auto& row : open_rows) open.insert(open.end(), row.begin(), row.end());
  if (open.size() > classifier.search_limit()) open.clear();
  std::vector<glm::dvec2> centers(open.size());
  std::ranges::transform(open, centers.begin(),
                         [&](glm::ivec2 pixel) { return reference.camera.ray_through(pixel).ndc; });
  // A rounded pose reaches farther than snapping alone.
  const int bits = tolerances.pose_rounding > 0 ? std::min(tolerances.subpixel_bits, 3)
                                                : tolerances.subpixel_bits;
  auto nearby = triangles_near(*reference.scene, reference.camera.pinhole(), centers, bits);
  parallel_for(open.size(), [&](std::size_t i) {
    const glm::ivec2 pixel = open[i];
    if (classifier.is_edge(classifier.decoded(pixel), reference.depth.at(pixel.x, pixel.y),
                           std::move(nearby[i]))) {
      classes.at(pixel.x, pixel.y) = PixelClass::edge;
    }
  });
  MatchReport report = summarize(std::move(classes), covered, depth, reference.depth);
  return {std::move(report), std::move(depth)};
}

double bend_at(const Image<float>& depth, glm::ivec2 pixel) {
  const auto is_inside = [&](glm::ivec2 at) {
    return at.x >= 0 && at.y >= 0 && at.x < depth.size.x && at.y < depth.size.y;
  };
  const double here = depth.at(pixel.x, pixel.y);
  double bend = 0;
  for (const glm::ivec2 step : {glm::ivec2(1, 0), {0, 1}, {1, 1}, {1, -1}}) {
    double sum = 0;  // at the image's border, a first difference
    for (const glm::ivec2 at : {pixel + step, pixel - step}) {
      if (!is_inside(at)) continue;
      if ((depth.at(at.x, at.y) == 0) != (here == 0)) return HUGE_VAL;
      sum += depth.at(at.x, at.y) - here;
    }
    bend = std::max(bend, std::abs(sum));
  }
  return bend;
}

}  // namespace rayster::diagnosis
