// Another renderer's depth map, with what can be told about it without the scene.
#pragma once

#include <optional>

#include "rayster/diagnose/quantization.hpp"

namespace rayster::diagnosis {

/// The pixel of an image of `size` that lands on `pixel` when it is mirrored along these axes.
inline glm::ivec2 flipped(glm::ivec2 pixel, glm::bvec2 flip, glm::ivec2 size) {
  return {flip.x ? size.x - 1 - pixel.x : pixel.x, flip.y ? size.y - 1 - pixel.y : pixel.y};
}

class DepthFile {
 public:
  /// It refers to `map`. Without `find_precision`, the values are as precise as their type.
  DepthFile(const DepthMap& map, bool find_precision);

  const Image<double>& values() const { return map_.values; }
  NumberType type() const { return map_.type; }
  glm::ivec2 size() const { return map_.values.size; }
  /// The value that stands for a depth of 1.
  double unit() const { return map_.scale; }
  double at(glm::ivec2 pixel, glm::bvec2 flip) const {
    pixel = flipped(pixel, flip, size());
    return map_.values.at(pixel.x, pixel.y);
  }

  /// How far rounding or truncation may have moved `value`.
  double step_at(double value) const;
  const Quantization& quantization() const { return quantization_; }
  /// The value for white, were this a picture: 1, or the largest integer.
  double full_scale() const { return full_scale_; }
  /// The largest integer stands for everything above it as well.
  bool is_saturated(double value) const { return value == largest_integer_; }

  /// 0, infinity, NaN, or a negative marker such as -1 among positive values.
  bool is_blank(double value) const {
    return value == 0 || !std::isfinite(value) || value == marker_;
  }
  /// The least or the greatest value, if more pixels have it than are blank: the image may have
  /// been cleared to it.
  bool may_be_clear_value(double value) const {
    return value == extremes_[0].value || value == extremes_[1].value;
  }
  /// A guess at the background, and no ground for a match. If the scene is known to have some, a
  /// weaker sign will do.
  bool looks_like_background(double value, bool has_background) const;

  /// Of the values that are not blank, without a hundredth at either end, which may be strays. The
  /// first is greater if there is none.
  glm::dvec2 range() const { return range_; }
  /// Whether it has the 8 distinct values that it takes to tell one curve from another.
  bool has_many_levels() const { return many_levels_; }

 private:
  struct Extreme {
    std::optional<double> value;
    std::size_t count = 0;
    bool apart = false;  // a gap lies between it and the other values
  };

  void find_background();

  const DepthMap& map_;
  glm::dvec2 range_{HUGE_VAL, -HUGE_VAL};
  bool whole_ = false, many_levels_ = false;
  double full_scale_ = 1;
  std::optional<double> marker_, band_, largest_integer_;
  std::array<Extreme, 2> extremes_;  // the likelier background first
  Quantization quantization_;
};

}  // namespace rayster::diagnosis
