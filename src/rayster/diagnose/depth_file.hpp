// Another renderer's depth image, with what can be told about it without the scene.
#pragma once

#include <optional>

#include "rayster/base/files.hpp"
#include "rayster/image/samples.hpp"

namespace rayster {

class DepthFile {
 public:
  /// `unit` is the value that stands for a depth of 1.
  explicit DepthFile(ScalarImage image, double unit = 1);

  const ScalarImage& image() const { return image_; }
  glm::ivec2 size() const { return image_.values.size; }
  double unit() const { return unit_; }
  /// The value at `pixel` once the image is mirrored along the axes in `flip`.
  double at(glm::ivec2 pixel, glm::bvec2 flip) const;

  /// How far rounding or truncation may have moved `value`.
  double step_at(double value) const;
  /// Floats that are all whole count too: they came from an integer image.
  bool has_whole_numbers() const { return whole_; }
  /// The largest integer stands for everything above it as well.
  bool is_saturated(double value) const;

  /// 0, infinity, NaN, or a negative marker such as -1 among positive values.
  bool is_blank(double value) const;
  /// In an image with nothing blank, the value farthest from 0. It may be what the image was
  /// cleared to.
  std::optional<double> filler() const { return filler_; }
  /// The filler, or one of a band of values far above all others: a cleared depth that was turned
  /// into ray lengths. This is a guess, and no ground for a match.
  bool looks_cleared(double value) const;
  /// The least and the greatest value that is not blank.
  glm::dvec2 range() const { return range_; }

 private:
  ScalarImage image_;
  double unit_;
  glm::dvec2 range_{0};
  bool whole_ = false;
  std::optional<double> marker_, filler_, band_;
};

/// NPY, EXR, PFM or 16-bit PNG, told apart by their first bytes. Without a `unit`, a PNG is in
/// thousandths. Throws InputError.
DepthFile read_depth_file(const Path& path, std::optional<double> unit);

}  // namespace rayster
