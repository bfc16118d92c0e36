// Pixels in memory.
//
//   const rayster::Image<float>& depth = frame.depth;
//   const float middle = depth.at(depth.size.x / 2, depth.size.y / 2);
//
// An image owns its pixels, and is a plain value.
#ifndef RAYSTER_IMAGE_HPP
#define RAYSTER_IMAGE_HPP

#include <cstddef>
#include <vector>

#include <glm/gtc/type_precision.hpp>

namespace rayster {

/// Row 0 is the top, and the rows follow each other with no gap.
template <typename Pixel>
struct Image {
  glm::ivec2 size{0};  ///< width and height
  std::vector<Pixel> pixels;

  Image() = default;
  explicit Image(glm::ivec2 image_size, Pixel fill = Pixel(0))
      : size(image_size), pixels(static_cast<std::size_t>(size.x) * size.y, fill) {}

  bool empty() const { return pixels.empty(); }
  Pixel& at(int x, int y) { return pixels[static_cast<std::size_t>(y) * size.x + x]; }
  const Pixel& at(int x, int y) const { return pixels[static_cast<std::size_t>(y) * size.x + x]; }
};

/// sRGB-encoded colour with straight alpha, unless its holder says otherwise.
using Rgba8 = glm::u8vec4;

}  // namespace rayster

#endif  // RAYSTER_IMAGE_HPP
