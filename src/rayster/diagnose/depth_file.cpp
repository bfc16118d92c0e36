#include "rayster/diagnose/depth_file.hpp"

#include <algorithm>
#include <cmath>

namespace rayster::diagnosis {

namespace {

// A cleared depth that was turned into ray lengths is a band of values far above all others. This
// is where those within two octaves of `top` begin, if the octave below them is empty and they are
// not mostly `top` itself.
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

glm::dvec2 range_without_strays(const DepthFile& file) {
  std::vector<double> values = file.values().pixels;
  std::erase_if(values, [&](double value) { return file.is_blank(value); });
  if (values.empty()) return file.range();
  const auto strays = std::ssize(values) / 100;
  std::ranges::nth_element(values, values.begin() + strays);
  const double least = values[strays];
  std::ranges::nth_element(values, values.end() - 1 - strays);
  return {least, values.end()[-1 - strays]};
}

}  // namespace

DepthFile::DepthFile(const DepthMap& map, bool find_precision) : map_(map) {
  const std::vector<double>& values = map.values.pixels;
  bool whole = true, odd = false;
  std::vector<double> levels;
  for (const double value : values) {
    if (is_blank(value)) continue;
    range_ = {std::min(range_.x, value), std::max(range_.y, value)};
    whole = whole && value == std::floor(value);
    odd = odd || (whole && std::abs(value) > 100 && std::fmod(value, 5) != 0);
    const auto is_same = [&](double level) {
      return std::abs(value - level) <= 0x1p-20 * std::abs(level);
    };
    if (levels.size() < 8 && std::ranges::none_of(levels, is_same)) levels.push_back(value);
  }
  many_levels_ = levels.size() == 8;
  // Floats that are all whole came from an integer image, unless they are a few round distances.
  whole_ = is_integer(map.type) || (whole && odd);
  if (is_integer(map.type)) largest_integer_ = full_scale_ = largest_finite(map.type);
  if (whole_ && (!is_integer(map.type) || (map.type.bits > 16 && range_.y < 0x1p16))) {
    full_scale_ = range_.y < 0x1p8 ? 0x1p8 - 1 : (range_.y < 0x1p16 ? 0x1p16 - 1 : 0x1p24 - 1);
  }

  const auto is_other_negative = [&](double value) { return value < 0 && value > range_.x; };
  if (range_.x < 0 && range_.y > 0 && std::ranges::none_of(values, is_other_negative)) {
    marker_ = range_.x;
    for (const double value : values) {
      if (!is_blank(value) && (range_.x < 0 || value < range_.x)) range_.x = value;
    }
  }
  find_background();
  range_ = range_without_strays(*this);

  if (!find_precision) return;
  Image<double> surface = map.values;
  for (double& value : surface.pixels) {
    if (is_blank(value) || may_be_clear_value(value)) value = NAN;
  }
  quantization_ = find_quantization(surface, map.type, map.scale);
  if (whole_ && quantization_.step == 1) quantization_.step = 0;  // counted below
}

void DepthFile::find_background() {
  std::size_t blanks = 0;
  glm::dvec2 inner(HUGE_VAL, -HUGE_VAL);
  for (const double value : map_.values.pixels) {
    if (is_blank(value)) {
      ++blanks;
    } else if (value == range_.x || value == range_.y) {
      ++extremes_.at(value == range_.y ? 1 : 0).count;
    } else {
      inner = {std::min(inner.x, value), std::max(inner.y, value)};
    }
  }
  for (int side = 0; side < 2; ++side) {
    Extreme& extreme = extremes_.at(side);
    if (extreme.count <= blanks) continue;
    extreme.value = range_[side];
    extreme.apart = many_levels_ && extreme.count >= 8 &&
                    std::abs(range_[side] - inner[side]) > 0.1 * (inner.y - inner.x);
  }
  std::ranges::sort(extremes_, std::greater(),
                    [](const Extreme& extreme) { return std::pair(extreme.apart, extreme.count); });
  if (blanks == 0)
    band_ = band_below(map_.values.pixels, -range_.x > range_.y ? range_.x : range_.y);
}

double DepthFile::step_at(double value) const {
  // Doubles in a file were mostly floats before.
  const double of_type = std::max(rayster::step_at(map_.type, value), rayster::step_at({}, value));
  return std::max(of_type, whole_ ? 1.0 : 0.0) + quantization_.step_at(value);
}

bool DepthFile::looks_like_background(double value, bool has_background) const {
  if (is_blank(value)) return true;
  if (value == extremes_[0].value) return has_background || extremes_[0].apart;
  return has_background && band_ && std::abs(value) >= *band_ && extremes_[0].count < 100;
}

}  // namespace rayster::diagnosis
