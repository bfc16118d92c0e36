// Just enough drawing to label a picture.
#pragma once

#include <string_view>

#include "rayster/image/image.hpp"

namespace rayster {

/// The part outside the image is left out.
void fill_rectangle(Image<Rgba8>& image, glm::ivec2 corner, glm::ivec2 size, Rgba8 color);

/// `height` is that of the line, in pixels.
int text_width(std::string_view text, int height);

/// Draws a line with its top left at `corner`. A byte that is not printable ASCII becomes "?".
void draw_text(Image<Rgba8>& image, glm::ivec2 corner, std::string_view text, int height,
               Rgba8 color);

}  // namespace rayster
