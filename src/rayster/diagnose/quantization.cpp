#include "rayster/diagnose/quantization.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

namespace rayster::diagnosis {

namespace {

// A few walls at round distances lie on a grid by design, not by rounding.
constexpr std::size_t least_levels = 24;

// The distinct values of up to some 60,000 pixels, in rising order.
std::vector<double> levels_of(const Image<double>& surface) {
  const auto is_surface = [](double value) { return !std::isnan(value); };
  const std::size_t stride = std::ranges::count_if(surface.pixels, is_surface) / 30'000 | 1;
  std::vector<double> levels;
  std::size_t count = 0;
  for (const double value : surface.pixels) {
    if (is_surface(value) && count++ % stride == 0) levels.push_back(value);
  }
  std::ranges::sort(levels);
  levels.erase(std::unique(levels.begin(), levels.end()), levels.end());
  return levels;
}

double spacing_of(double value, int significant_bits) {
  return value == 0 ? 0 : std::ldexp(1.0, std::ilogb(value) + 1 - significant_bits);
}

// A few stray pixels do not hide a grid.
template <typename Test>
bool nearly_all(const std::vector<double>& values, const Test& test) {
  return values.size() >= least_levels &&
         100 * std::ranges::count_if(values, test) >= 94 * std::ssize(values);
}

// Whether the values, over `unit`, had this many bits before they were rounded to within `slack`.
bool has_bits(std::vector<double> levels, int bits, double unit, double slack) {
  const auto spacing = [&](double value) { return unit * spacing_of(value / unit, bits); };
  std::erase_if(levels, [&](double value) { return spacing(value) < 1.9 * slack; });  // no evidence
  const auto fit_from = [&](double below) {
    return nearly_all(levels, [&](double value) {
      const double low = value - below * slack - 2e-7 * std::abs(value);
      return std::ceil(low / spacing(value)) * spacing(value) <=
             low + 0.99 * slack + 4e-7 * std::abs(value);
    });
  };
  return fit_from(0) || fit_from(0.5);  // truncated or rounded
}

// Rounding makes a ramp into uneven stairs. Without them a grid is the scene's own: 1 / depth has
// the same step from each row of a level floor to the next.
template <typename Index>
bool has_uneven_stairs(const Image<double>& surface, const Index& index_of) {
  std::size_t smooth = 0, uneven = 0;
  for (int y = 1; y + 1 < surface.size.y; y += surface.size.y / 100 + 1) {
    for (int x = 1; x + 1 < surface.size.x; ++x) {
      for (const glm::ivec2 step : {glm::ivec2(1, 0), glm::ivec2(0, 1)}) {
        const double bend =
            std::abs(index_of(surface.at(x - step.x, y - step.y)) +
                     index_of(surface.at(x + step.x, y + step.y)) - 2 * index_of(surface.at(x, y)));
        smooth += bend < 1.5 ? 1 : 0;
        uneven += bend > 0.5 && bend < 1.5 ? 1 : 0;
      }
    }
  }
  return uneven >= least_levels && 50 * uneven > smooth;
}

// The step of which the gaps between the reciprocals are multiples, or 0.
double reciprocal_step_of(const std::vector<double>& levels) {
  if (levels.size() <= least_levels || levels.front() <= 0) return 0;
  std::vector<double> gaps;
  for (std::size_t i = 1; i < levels.size(); ++i) gaps.push_back(1 / levels[i - 1] - 1 / levels[i]);
  std::ranges::sort(gaps);
  const double rough = gaps[gaps.size() / 20];
  // Floats are a grid too, with steps of up to 2^-23 of a value.
  if (rough < 0x1p-20 / levels[levels.size() / 2]) return 0;
  const auto single = std::ranges::upper_bound(gaps, 1.5 * rough) - gaps.begin();
  const double step = gaps[single / 2];
  std::erase_if(gaps, [&](double gap) { return gap > 8.5 * step; });
  const auto is_multiple = [&](double gap) {
    return gap > step / 2 && std::abs(gap / step - std::round(gap / step)) < 0.1;
  };
  return 2 * gaps.size() > levels.size() / 2 && nearly_all(gaps, is_multiple) ? step : 0;
}

Quantization of_significant_bits(int bits, double unit) {
  return {.significant_bits = bits,
          .bits_unit = unit,
          .note = fmt::format("The values are {}, with {} significant bits. One step of those, up "
                              "to {:.1g}% of the depth, was allowed.",
                              bits == 11 ? "half floats" : "bfloat16", bits,
                              100 * std::exp2(1 - bits))};
}

}  // namespace

double Quantization::step_at(double value) const {
  const double spacing =
      significant_bits > 0 ? bits_unit * spacing_of(value / bits_unit, significant_bits) : 0;
  return step + spacing + reciprocal_step * value * value;
}

Quantization find_quantization(const Image<double>& surface, NumberType type, double unit) {
  // Its own step is allowed anyway.
  if (!is_integer(type) && type.bits == 16) return {.note = of_significant_bits(11, 1).note};
  const std::vector<double> levels = levels_of(surface);
  if (is_integer(type)) {
    return has_bits(levels, 11, unit, 1) ? of_significant_bits(11, unit) : Quantization{};
  }

  // From 1024 on half floats are whole numbers, and from 2048 on even ones.
  const std::vector<double> large(std::ranges::lower_bound(levels, 2048), levels.end());
  const auto is_half = [](double value) { return std::fmod(value, spacing_of(value, 11)) == 0; };
  const bool has_large_halves =
      large.size() >= 8 && std::ranges::all_of(large, is_half) && has_bits(levels, 11, 1, 0);
  for (const double step : {1.0, 1e-2, 1e-3, 1 / 256.0, 1 / 4000.0, 2e-4, 1e-4}) {
    const auto is_multiple = [&](double value) {
      return std::abs(value) < 1e6 * step &&
             std::abs(value - std::round(value / step) * step) <= 2e-7 * std::abs(value);
    };
    if (!has_large_halves && nearly_all(levels, is_multiple) &&
        (step != 1 / 256.0 || !has_bits(levels, 11, 1, 0)) &&
        has_uneven_stairs(surface, [&](double value) { return value / step; })) {
      return {.step = step,
              .note = fmt::format("The values are multiples of {:g}. One such step was allowed.",
                                  step)};
    }
  }
  for (const double scale : {1.0, unit, 1000.0, 100.0}) {
    for (const int bits : {8, 11}) {
      if (has_bits(levels, bits, scale, 0)) return of_significant_bits(bits, scale);
    }
  }

  const double step = reciprocal_step_of(levels);
  if (step == 0 || !has_uneven_stairs(surface, [&](double value) { return 1 / (value * step); })) {
    return {};
  }
  // A 16-bit buffer errs by its step. With 24 bits, the floats that fill it add a few more.
  const double near_with_16_bits = 1 / (step * 65535);
  const bool wide = near_with_16_bits > 1.2 * levels.front();
  const bool may_be_wide = near_with_16_bits > levels.front() / 4;
  if (wide && step * levels.back() < 2e-5) return {};  // too little to matter
  return {.reciprocal_step = may_be_wide ? 4 * step : step,
          .note = fmt::format(
              "The values have the steps of a {}-bit depth buffer with its near plane at about "
              "{:.2g}. {}, up to {:.2g}% of the depth, {} allowed.",
              wide ? 24 : 16, near_with_16_bits / (wide ? 256 : 1) / unit,
              may_be_wide ? "Four steps" : "One step",
              (may_be_wide ? 400 : 100) * step * levels.back(), may_be_wide ? "were" : "was")};
}

}  // namespace rayster::diagnosis
