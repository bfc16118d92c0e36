// Robust statistics, least squares and round numbers.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

namespace rayster::diagnosis {

/// Of the values that are not NaN; 0 if there are none.
inline double quantile(std::vector<double> values, double fraction) {
  std::erase_if(values, [](double value) { return std::isnan(value); });
  if (values.empty()) return 0;
  const auto nth = values.begin() + static_cast<std::ptrdiff_t>(fraction * (values.size() - 1));
  std::ranges::nth_element(values, nth);
  return *nth;
}

template <typename Range, typename Measure>
double median_of(const Range& items, const Measure& measure) {
  std::vector<double> values;
  values.reserve(items.size());
  for (const auto& item : items) values.push_back(measure(item));
  return quantile(std::move(values), 0.5);
}

/// A normal distribution's standard deviation over its median absolute value.
inline constexpr double sigma_per_median = 1.4826;

inline bool is_close(double value, double to, double relative) {
  return std::abs(value - to) <= relative * std::abs(to);
}

inline double to_digits(double value, int digits) {
  if (!std::isnormal(value)) return value;
  const int exponent = digits - 1 - static_cast<int>(std::floor(std::log10(std::abs(value))));
  const double scale = std::pow(10, std::abs(exponent));
  return exponent >= 0 ? std::round(value * scale) / scale : std::round(value / scale) * scale;
}

/// The number with the fewest digits from `low` to `high`.
inline double roundest_between(double low, double high) {
  for (int digits = 1; digits < 9; ++digits) {
    const double value = to_digits((low + high) / 2, digits);
    if (value >= low && value <= high) return value;
  }
  return (low + high) / 2;
}

/// The normal equations of a weighted least-squares problem.
template <std::size_t Count>
class LeastSquares {
 public:
  using Vector = std::array<double, Count>;

  void add(const Vector& row, double target, double weight) {
    if (!std::isfinite(weight * target)) return;
    for (std::size_t i = 0; i < Count; ++i) {
      if (row[i] == 0) continue;
      for (std::size_t j = 0; j < Count; ++j) matrix_[i][j] += weight * row[i] * row[j];
      right_[i] += weight * row[i] * target;
    }
  }

  /// Says that unknown `i` is 0, give or take `sigma`.
  void add_prior(std::size_t i, double sigma) { matrix_.at(i).at(i) += 1 / (sigma * sigma); }

  /// By Gauss-Jordan elimination. An unknown that nothing determines is 0, as all are on failure.
  Vector solve() {
    for (std::size_t i = 0; i < Count; ++i) matrix_[i][i] = matrix_[i][i] * (1 + 1e-14) + 1e-300;
    for (std::size_t pivot = 0; pivot < Count; ++pivot) {
      for (std::size_t i = 0; i < Count; ++i) {
        if (i == pivot) continue;
        const double factor = matrix_[i][pivot] / matrix_[pivot][pivot];
        for (std::size_t j = 0; j < Count; ++j) matrix_[i][j] -= factor * matrix_[pivot][j];
        right_[i] -= factor * right_[pivot];
      }
    }
    for (std::size_t i = 0; i < Count; ++i) right_[i] /= matrix_[i][i];
    return std::ranges::all_of(right_, [](double x) { return std::isfinite(x); }) ? right_
                                                                                  : Vector{};
  }

 private:
  std::array<Vector, Count> matrix_{};
  Vector right_{};
};

}  // namespace rayster::diagnosis
