// The next mip level of an image, by a box filter that keeps the mean at odd sizes too.
#pragma once

#include "rayster/image/image.hpp"

namespace rayster {

/// Rounded down, as OpenGL does, but at least 1.
glm::ivec2 halved(glm::ivec2 size);

/// With `srgb`, colours are averaged in linear light.
Image<Rgba8> halved(const Image<Rgba8>& image, bool srgb);

/// Each new pixel is the mean over its area. A larger size repeats pixels.
Image<glm::vec3> resized(const Image<glm::vec3>& image, glm::ivec2 size);

}  // namespace rayster
