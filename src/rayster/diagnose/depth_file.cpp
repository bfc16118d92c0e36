#include "rayster/diagnose/depth_file.hpp"

#include <cmath>

#include "rayster/base/error.hpp"
#include "rayster/image/exr.hpp"
#include "rayster/image/npy.hpp"
#include "rayster/image/pfm.hpp"
#include "rayster/image/png16.hpp"

namespace rayster {

namespace {

// Where the values within two octaves of `top` begin, if the octave below them is empty and they
// are not mostly `top` itself.
std::optional<double> band_below(const std::vector<double>& values, double top) {
  double start = std::abs(top), rest = 0;
  std::ptrdiff_t in_band = 0;
  for (const double value : values) {
    if (std::abs(value) > std::abs(top) / 4) {
      start = std::min(start, std::abs(value));
      ++in_band;
    } else {
      rest = std::max(rest, std::abs(value));
    }
  }
  const bool apart = rest > 0 && rest < start / 2;
  if (!apart || 10 * std::ranges::count(values, top) > in_band) return std::nullopt;
  return start;
}

}  // namespace

DepthFile::DepthFile(ScalarImage image, double unit) : image_(std::move(image)), unit_(unit) {
  const std::vector<double>& values = image_.values.pixels;
  double least = HUGE_VAL, most = -HUGE_VAL;
  bool whole = true, odd = false;
  for (const double value : values) {
    if (is_blank(value)) continue;
    least = std::min(least, value);
    most = std::max(most, value);
    whole = whole && value == std::floor(value);
    odd = odd || (whole && std::abs(value) > 100 && std::fmod(value, 5) != 0);
  }
  range_ = {least, most};
  // A few walls at round distances are whole by design, not by rounding.
  whole_ = is_integer(image_.type) || (whole && odd);

  const auto is_other_negative = [&](double value) { return value < 0 && value > least; };
  if (least < 0 && most > 0 && std::ranges::none_of(values, is_other_negative)) marker_ = least;
  if (std::ranges::none_of(values, [&](double value) { return is_blank(value); })) {
    filler_ = -least > most ? least : most;
    band_ = band_below(values, -least > most ? least : most);
  }
}

double DepthFile::at(glm::ivec2 pixel, glm::bvec2 flip) const {
  return image_.values.at(flip.x ? size().x - 1 - pixel.x : pixel.x,
                          flip.y ? size().y - 1 - pixel.y : pixel.y);
}

double DepthFile::step_at(double value) const {
  // Doubles in a file were mostly floats before.
  return std::max(
      {rayster::step_at(image_.type, value), rayster::step_at({}, value), whole_ ? 1.0 : 0.0});
}

bool DepthFile::is_saturated(double value) const {
  return is_integer(image_.type) && value == largest_finite(image_.type);
}

bool DepthFile::is_blank(double value) const {
  return value == 0 || !std::isfinite(value) || value == marker_;
}

bool DepthFile::looks_cleared(double value) const {
  return value == filler_ || (band_ && std::abs(value) >= *band_);
}

DepthFile read_depth_file(const Path& path, std::optional<double> unit) {
  const std::string bytes = read_file(path), name = path.string();
  if (is_png(bytes)) return DepthFile(decode_png16(bytes, name), unit.value_or(1000));
  if (is_npy(bytes)) return DepthFile(decode_npy(bytes, name), unit.value_or(1));
  if (is_exr(bytes)) return DepthFile(decode_exr_depth(bytes, name), unit.value_or(1));
  if (is_pfm(bytes)) return DepthFile(decode_pfm(bytes, name), unit.value_or(1));
  throw input_error("{}: {}; --against reads NPY, EXR, PFM and 16-bit PNG", name,
                    bytes.empty() ? "the file is empty" : "not a depth image");
}

}  // namespace rayster
