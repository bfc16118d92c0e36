#include "rayster/diagnose/judge.hpp"

#include <atomic>
#include <cmath>

#include <glm/geometric.hpp>

#include "rayster/base/parallel.hpp"
#include "rayster/diagnose/nearby.hpp"

namespace rayster {

namespace {

// What `footprint_of` comes to for an ordinary depth buffer, whose z is all but 1: eight roundings
// each of clip z and w over the range of 2, four of screen z, a step, and three to linearise.
constexpr double buffer_error = 16 * float_rounding;
// Most renderers have such a buffer, and floats in world space. Both errors are unbounded, for a
// close near plane and a distant origin, so unasked they count only up to this share of the depth.
constexpr double unasked_error = 5e-4;

enum class Finding : std::uint8_t {
  agree,
  edge,
  unexplained,
  other,  ///< not the ray's triangle: unexplained, unless another one is there
};

class Judge {
 public:
  Judge(const Reading& reading, const Truth& truth, const Leeway& leeway)
      : reading_(reading), truth_(truth), optics_(truth.optics), leeway_(leeway) {
    std::size_t hits = 0;
    for (std::size_t i = 0; i < truth.depth.pixels.size(); ++i) {
      if (!truth.triangles.pixels[i]) continue;
      farthest_ = std::max<double>(farthest_, truth.depth.pixels[i]);
      ++hits;
    }
    search_limit_ = std::clamp<std::size_t>(hits / 10, 1000, 100'000);
  }

  // Nothing if `stop_early` and some pixel is unexplained.
  std::optional<Image<PixelClass>> classes(bool stop_early) const {
    const glm::ivec2 size = truth_.depth.size;
    Image<PixelClass> classes(size);
    std::vector<std::vector<glm::ivec2>> rows(size.y);
    std::atomic<std::size_t> others = 0;
    std::atomic<bool> failed = false;
    parallel_for(size.y, [&](std::size_t row) {
      for (glm::ivec2 pixel(0, row); pixel.x < size.x && !(failed && stop_early); ++pixel.x) {
        const Finding finding = first_look(pixel);
        classes.at(pixel.x, pixel.y) =
            static_cast<PixelClass>(std::min(finding, Finding::unexplained));
        if (finding == Finding::other && ++others <= search_limit_) {
          rows[row].push_back(pixel);
        } else if (finding >= Finding::unexplained) {
          failed = true;
        }
      }
    });
    if (failed && stop_early) return std::nullopt;
    if (others > search_limit_) return classes;  // far more than snapping could account for

    std::vector<Spot> spots;
    for (const std::vector<glm::ivec2>& row : rows) {
      for (const glm::ivec2 pixel : row) spots.push_back({pixel, ndc_of(pixel)});
    }
    const double margin = std::exp2(-leeway_.subpixel_bits) + 0.05;
    for_nearby_triangles(truth_.scene, optics_.pinhole(), std::move(spots), margin,
                         [&](const Spot& spot, const ProjectedTriangle& triangle) {
                           PixelClass& kind = classes.at(spot.pixel.x, spot.pixel.y);
                           if (kind != PixelClass::edge && accounts_for(triangle, spot)) {
                             kind = PixelClass::edge;
                           }
                         });
    return classes;
  }

  // 0 for the background.
  double depth_in_file(glm::ivec2 pixel) const {
    const double value = value_at(pixel);
    const glm::dvec2 ndc = ndc_of(pixel);
    if (may_be_background(ndc, value) && !truth_.triangles.at(pixel.x, pixel.y)) return 0;
    if (reading_.file.is_blank(value)) return 0;
    const Encoding& encoding = reading_.encoding;
    if (encoding.quantity == Quantity::depth) return (value - encoding.bias) / encoding.gain;
    return optics_.depth_at(ndc, reading_.z_of(optics_, ndc, value));
  }

 private:
  double value_at(glm::ivec2 pixel) const { return reading_.file.at(pixel, reading_.flip); }
  glm::dvec2 ndc_of(glm::ivec2 pixel) const { return optics_.ndc_at(glm::dvec2(pixel) + 0.5); }

  // How far the z that `value` stands for is above `z`; negative if below.
  double excess(glm::dvec2 ndc, double value, double z) const {
    if (!std::isfinite(value)) return -HUGE_VAL;
    const glm::dvec2 range = reading_.z_range(optics_, ndc, value);
    return std::clamp(z, range.x, range.y) - z;
  }

  bool may_be_background(glm::dvec2 ndc, double value) const {
    if (reading_.file.is_blank(value)) return true;
    const glm::dvec2 range = reading_.z_range(optics_, ndc, value);
    if (range.x <= 0) return true;
    if (!std::isfinite(range.x)) return false;
    const double slack = allowance(optics_.fragment_at(ndc, range.x));
    if (range.x <= slack && has_far_plane(ndc)) return true;
    return value == reading_.file.filler() && optics_.depth_at(ndc, range.y) > farthest_;
  }

  // The part of the tolerance, in z, that does not depend on the triangle.
  double allowance(const Fragment& fragment) const {
    const double per_share =
        std::abs(optics_.depth_at(fragment.ndc, fragment.ndc.z)) / fragment.depth_per_z;
    const Encoding& encoding = reading_.encoding;
    if (encoding.quantity == Quantity::z && encoding.gain < 0) {
      // The file is such a buffer, with planes that need not be the camera's.
      return buffer_error * std::abs(encoding.bias / encoding.gain) + leeway_.relative * per_share;
    }
    const bool whole = leeway_.ordinary_buffer || !optics_.is_perspective();
    return (whole ? buffer_error : std::min(buffer_error, unasked_error * per_share)) +
           leeway_.relative * per_share;
  }

  Footprint footprint(ProjectedTriangle triangle, const Fragment& fragment) const {
    // Rounding the eye and the corners, then a product for each.
    const double in_world = 10 * float_rounding * glm::length(optics_.pinhole().pose.eye);
    triangle.position_error += std::min(
        in_world, unasked_error * std::abs(optics_.depth_at(fragment.ndc, fragment.ndc.z)));
    Footprint result =
        footprint_of(triangle, optics_.pinhole(), fragment, {leeway_.subpixel_bits, 0});
    result.rounding_error += allowance(fragment);
    return result;
  }

  bool has_far_plane(glm::dvec2 ndc) const { return std::isfinite(optics_.depth_at(ndc, 0)); }

  bool is_at_edge_or_clip_line(glm::dvec2 ndc, const Footprint& footprint, double error) const {
    return footprint.inside <= 1 || 1 - footprint.z <= error ||
           (footprint.z <= error && has_far_plane(ndc));
  }

  Finding first_look(glm::ivec2 pixel) const {
    const double value = value_at(pixel);
    const TriangleId hit = truth_.triangles.at(pixel.x, pixel.y);
    if (!hit && reading_.file.is_blank(value)) return Finding::agree;
    const glm::dvec2 ndc = ndc_of(pixel);
    if (!hit) return may_be_background(ndc, value) ? Finding::agree : Finding::other;

    const double z = optics_.z_at(ndc, truth_.depth.at(pixel.x, pixel.y));
    const Fragment fragment = optics_.fragment_at(ndc, z);
    const double above = excess(ndc, value, z);
    if (std::abs(above) <= allowance(fragment)) return Finding::agree;

    const ProjectedTriangle triangle = project_triangle(truth_.scene, optics_.pinhole(), hit);
    const Footprint own = footprint(triangle, fragment);
    const double tolerance = std::min(own.slope_error, own.z_span) + own.rounding_error;
    if (std::abs(above) <= tolerance) return Finding::agree;
    const double sliver = sliver_error(triangle, optics_.pinhole(), fragment, own);
    if (std::abs(above) <= tolerance + sliver) return Finding::agree;
    if (above > 0 && !reading_.file.is_blank(value)) return Finding::other;
    // The other renderer saw past the ray's triangle.
    const double error = own.slope_error + own.rounding_error + sliver;
    if (!is_at_edge_or_clip_line(ndc, own, error)) return Finding::unexplained;
    return may_be_background(ndc, value) ? Finding::edge : Finding::other;
  }

  // Whether a renderer could have drawn `triangle` there, at the file's depth, though the ray found
  // something else.
  bool accounts_for(const ProjectedTriangle& triangle, const Spot& spot) const {
    const double value = value_at(spot.pixel);
    const double z = reading_.z_of(optics_, spot.ndc, value);
    if (!std::isfinite(z) || !std::isfinite(optics_.depth_at(spot.ndc, z))) return false;
    const Fragment fragment = optics_.fragment_at(spot.ndc, z);
    const Footprint other = footprint(triangle, fragment);
    if (other.inside < -1) return false;
    const double error = other.slope_error + other.rounding_error +
                         sliver_error(triangle, optics_.pinhole(), fragment, other);
    if (std::abs(excess(spot.ndc, value, other.z)) > error) return false;
    if (other.z < -error || other.z > 1 + error) return false;
    if (is_at_edge_or_clip_line(spot.ndc, other, error)) return true;
    // It lies behind the ray's triangle or crosses it. One well in front was culled or cut out.
    const glm::ivec2 pixel = spot.pixel;
    return truth_.triangles.at(pixel.x, pixel.y) &&
           other.z - optics_.z_at(spot.ndc, truth_.depth.at(pixel.x, pixel.y)) <= error;
  }

  const Reading& reading_;
  const Truth& truth_;
  const Optics& optics_;
  Leeway leeway_;
  double farthest_ = -HUGE_VAL;
  std::size_t search_limit_ = 0;
};

bool is_on_outline(const Truth& truth, glm::ivec2 pixel) {
  const auto depth_at = [&](glm::ivec2 step) {
    const glm::ivec2 at = glm::clamp(pixel + step, glm::ivec2(0), truth.depth.size - 1);
    return truth.depth.at(at.x, at.y);
  };
  const float here = depth_at({0, 0});
  return std::ranges::any_of(std::array<glm::ivec2, 4>{{{1, 0}, {0, 1}, {1, 1}, {1, -1}}},
                             [&](glm::ivec2 step) {
                               const float bend = depth_at(step) + depth_at(-step) - 2 * here;
                               return std::abs(bend) > 0.003F * std::abs(here);
                             });
}

}  // namespace

double quantity_at(Quantity quantity, const Optics& optics, glm::dvec2 ndc, double z) {
  if (quantity == Quantity::z) return z;
  return optics.depth_at(ndc, z) * (quantity == Quantity::depth ? 1 : optics.stretch_at(ndc));
}

double Reading::z_of(const Optics& optics, glm::dvec2 ndc, double value) const {
  const double amount = (value - encoding.bias) / encoding.gain;
  if (encoding.quantity == Quantity::z) return amount;
  return optics.z_at(
      ndc, encoding.quantity == Quantity::depth ? amount : amount / optics.stretch_at(ndc));
}

glm::dvec2 Reading::z_range(const Optics& optics, glm::dvec2 ndc, double value) const {
  const double step = file.step_at(value);
  const double below = z_of(optics, ndc, value - step);
  const double above = z_of(optics, ndc, file.is_saturated(value) ? HUGE_VAL : value + step);
  return {std::min(below, above), std::max(below, above)};
}

Judgement judge(const Reading& reading, const Truth& truth, const Leeway& leeway) {
  const Judge referee(reading, truth, leeway);
  Image<PixelClass> classes = referee.classes(false).value_or(Image<PixelClass>());
  Judgement result{.depth = Image<float>(classes.size)};
  Image<std::uint8_t> covered(classes.size);
  for (int y = 0; y < classes.size.y; ++y) {
    for (int x = 0; x < classes.size.x; ++x) {
      const double depth = std::clamp(referee.depth_in_file({x, y}), -1e38, 1e38);
      const bool hit(truth.triangles.at(x, y));
      result.depth.at(x, y) = static_cast<float>(depth);
      covered.at(x, y) = hit || depth != 0;
      if (classes.at(x, y) != PixelClass::unexplained) continue;
      if (is_on_outline(truth, {x, y})) ++result.on_outlines;
      if (!hit || depth == 0) {
        ++(hit ? result.only_rays : result.only_file);
      } else {
        result.worst_error =
            std::max(result.worst_error, std::abs(depth / truth.depth.at(x, y) - 1));
      }
    }
  }
  result.report = summarize(std::move(classes), covered, result.depth, truth.depth);
  return result;
}

bool is_match(const Reading& reading, const Truth& truth, const Leeway& leeway) {
  const std::optional<Image<PixelClass>> classes = Judge(reading, truth, leeway).classes(true);
  return classes && std::ranges::count(classes->pixels, PixelClass::unexplained) == 0;
}

}  // namespace rayster
