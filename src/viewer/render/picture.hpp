#pragma once

#include <memory>
#include <vector>

#include <glm/common.hpp>

#include "rayster/image/image.hpp"

namespace rayster::viewer {

/// One image, or the two of the split view, each of them whole.
struct Picture {
  std::vector<std::shared_ptr<const Image<Rgba8>>> sides;

  /// The last side takes over at `divider`, a share of the width.
  Image<Rgba8> joined(double divider) const {
    Image<Rgba8> image = *sides.back();
    const auto column = static_cast<int>(glm::round(divider * image.size.x));
    for (int y = 0; y < image.size.y; ++y) {
      std::copy_n(&sides.front()->at(0, y), column, &image.at(0, y));
    }
    return image;
  }
};

}  // namespace rayster::viewer
