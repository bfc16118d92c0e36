// Noisy numbers, with tolerances that come from their own noise.
#pragma once

#include <cmath>

#include "rayster/image/image.hpp"

namespace rayster::test {

/// The mean of independent values.
class Estimate {
 public:
  void add(double value) {
    ++count_;
    sum_ += value;
    squares_ += value * value;
  }
  double mean() const { return sum_ / count_; }
  /// Five standard errors, which chance exceeds less than once in a million times.
  double margin() const {
    return 5 * std::sqrt(std::max(squares_ / count_ - mean() * mean(), 0.0) / (count_ - 1));
  }

 private:
  double count_ = 0, sum_ = 0, squares_ = 0;
};

/// Of one channel in one block of a grid over the image.
inline Estimate block_mean(const Image<glm::vec4>& image, int channel,
                           glm::ivec2 grid = glm::ivec2(1), int block = 0) {
  const glm::ivec2 size = image.size / grid;
  const glm::ivec2 corner = size * glm::ivec2(block % grid.x, block / grid.x);
  Estimate estimate;
  for (int y = corner.y; y < corner.y + size.y; ++y) {
    for (int x = corner.x; x < corner.x + size.x; ++x) estimate.add(image.at(x, y)[channel]);
  }
  return estimate;
}

inline Image<glm::vec4> difference(Image<glm::vec4> image, const Image<glm::vec4>& other) {
  for (std::size_t i = 0; i < image.pixels.size(); ++i) image.pixels[i] -= other.pixels[i];
  return image;
}

/// mean((x - reference)^2 / (reference^2 + 0.01)), over the colour channels.
inline double relative_mse(const Image<glm::vec4>& image, const Image<glm::vec4>& reference) {
  double sum = 0;
  for (std::size_t i = 0; i < image.pixels.size(); ++i) {
    for (int channel = 0; channel < 3; ++channel) {
      const double truth = reference.pixels[i][channel];
      const double error = image.pixels[i][channel] - truth;
      sum += error * error / (truth * truth + 0.01);
    }
  }
  return sum / static_cast<double>(3 * image.pixels.size());
}

}  // namespace rayster::test
