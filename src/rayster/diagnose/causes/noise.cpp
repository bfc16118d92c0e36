// A real sensor's image: right on average, with noise, holes and flying pixels.
#include <utility>

#include <fmt/format.h>

#include "rayster/diagnose/causes/residual.hpp"
#include "rayster/diagnose/numbers.hpp"

namespace rayster::diagnosis {

namespace {

// NaN unless both images cover the pixel.
Image<double> relative_errors(const Explanation& explanation) {
  const Image<float>& reference = explanation.reference->depth;
  Image<double> errors(reference.size);
  std::ranges::transform(explanation.comparison.depth.pixels, reference.pixels,
                         errors.pixels.begin(), [](double depth, double right) {
                           return depth == 0 || right == 0 ? NAN : depth / right - 1;
                         });
  return errors;
}

// The median size of the second difference over steps of two pixels. For white noise it is 2.45
// times that of the errors, and for a surface that is out of place far less.
double roughness_of(const Image<double>& errors) {
  std::vector<double> bends;
  for (int y = 2; y + 2 < errors.size.y; ++y) {
    for (int x = 2; x + 2 < errors.size.x; ++x) {
      const glm::ivec2 step = (x + y) % 2 == 0 ? glm::ivec2(2, 0) : glm::ivec2(0, 2);
      bends.push_back(std::abs(errors.at(x - step.x, y - step.y) - 2 * errors.at(x, y) +
                               errors.at(x + step.x, y + step.y)));
    }
  }
  return quantile(std::move(bends), 0.5);
}

double rounded_up(double value) {
  const double decade = std::pow(10, std::floor(std::log10(value)));
  return std::ceil(value / decade) * decade;
}

}  // namespace

bool is_off_where_flat(const Explanation& explanation) {
  const Image<float>& reference = explanation.reference->depth;
  std::vector<std::pair<double, bool>> bends;  // and whether the error is beyond half of it
  const std::size_t stride = reference.pixels.size() / 40'000 | 1;
  for (std::size_t i = 0; i < reference.pixels.size(); i += stride) {
    const glm::ivec2 pixel(i % reference.size.x, i / reference.size.x);
    const double depth = explanation.comparison.depth.pixels[i], right = reference.pixels[i];
    if (depth == 0 || right == 0) continue;
    const double bend = bend_at(reference, pixel);
    bends.emplace_back(
        bend, explanation.comparison.is_unexplained(pixel) && std::abs(depth - right) > bend / 2);
  }
  std::ranges::sort(bends);
  bends.resize(bends.size() / 3);
  return bends.size() >= 10 &&
         10 * std::ranges::count(bends, true, &std::pair<double, bool>::second) > std::ssize(bends);
}

bool explain_noise(const Problem& problem, Explanation& explanation) {
  if (explanation.tolerances.relative > 0) {
    explanation.tolerances.relative = 0;
    explanation.compare_again(problem.file);
  }
  const Image<double> errors = relative_errors(explanation);
  std::vector<double> sizes(errors.pixels.size());
  std::ranges::transform(errors.pixels, sizes.begin(), [](double e) { return std::abs(e); });
  const double median = quantile(sizes, 0.5), sigma = sigma_per_median * median;
  if (!is_off_where_flat(explanation) || !(sigma > 1e-5 && sigma < 0.05) ||
      roughness_of(errors) < 0.8 * median ||
      std::abs(quantile(errors.pixels, 0.5)) > 0.7 * median) {
    return false;
  }

  // A sensor's noise grows with the distance, so its tail is longer than a normal one.
  const double tolerance = rounded_up(std::clamp(2 * quantile(sizes, 0.9), 2 * sigma, 8 * sigma));
  explanation.tolerances.relative = tolerance;
  explanation.compare_again(problem.file);
  explain_visibility(problem, explanation);
  MatchReport& report = explanation.comparison.report;
  std::size_t holes = 0, on_outlines = 0;
  for (const glm::ivec2 pixel : explanation.comparison.unexplained_pixels()) {
    const bool is_hole = explanation.comparison.depth.at(pixel.x, pixel.y) == 0;
    holes += is_hole ? 1 : 0;
    on_outlines += !is_hole && is_on_outline(explanation.reference->depth, pixel) ? 1 : 0;
  }
  const double covered = report.covered, flying = report.unexplained - holes;
  // Beyond that the shapes themselves differ.
  if (holes > 0.6 * covered || flying > 0.2 * covered || flying - on_outlines > 0.08 * covered) {
    return false;
  }

  std::string detail = fmt::format(
      "The depth is right on average, with noise of {:.2g}% (one standard deviation). {:.2g}% of "
      "the pixels are holes, and {:.2g}% are flying pixels, off by more than {:g}%. To accept "
      "that, pass `tolerance={:g}`",
      100 * sigma, 100 * holes / covered, 100 * flying / covered, 100 * tolerance, tolerance);
  if (report.unexplained > 0) {
    detail += fmt::format(" and `outliers={:g}`", rounded_up(1.05 * report.unexplained / covered));
  }
  std::ranges::replace(report.classes.pixels, PixelClass::unexplained, PixelClass::edge);
  report.edge += std::exchange(report.unexplained, 0);
  explanation.add({"sensor-noise",
                   detail + ".",
                   {{"noise", sigma}, {"holes", holes / covered}, {"flying", flying / covered}}});
  return true;
}

}  // namespace rayster::diagnosis
