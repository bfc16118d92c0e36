// Fits a warp and an encoding to a file, to a small fraction of a pixel.
//
// Between pixel centres the truth is the plane of the triangle that was hit. That is exact on large
// triangles. On small ones it is close, and exact again once the fitted camera has been traced.
#pragma once

#include "rayster/diagnose/align.hpp"

namespace rayster {

struct Model {
  glm::bvec2 flip{false};
  Warp warp;
  Freedom freedom;  ///< empty to leave the warp as it is
  Encoding encoding;
  bool free_encoding = false;  ///< the gain is fitted, and for Quantity::z the bias too
  double misfit = 0;           ///< 0 is perfect, and 1 is no pixel near its value
};

/// `truth` is what `optics`, warped by `traced`, sees. `doubt` is how many pixels `model.warp` may
/// be off by. Gauss-Newton steps with Cauchy weights, so that outlines and outliers do not count.
Model fit(Model model, const std::vector<Probe>& probes, const DepthFile& file,
          const Optics& optics, const Truth& truth, const Warp& traced, double doubt);

}  // namespace rayster
