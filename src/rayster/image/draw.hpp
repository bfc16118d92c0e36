// Just enough drawing to label a picture.
#pragma once

#include <string>

#include "rayster/image/image.hpp"

namespace rayster {

/// The part outside the image is left out.
void fill_rectangle(Image<Rgba8>& image, glm::ivec2 corner, glm::ivec2 size, Rgba8 color);

/// A line of text is this many pixels tall for each unit of `scale`.
inline constexpr int text_height = 12;

int text_width(const std::string& text, int scale);

/// Draws printable ASCII with its top left at `corner`.
void draw_text(Image<Rgba8>& image, glm::ivec2 corner, const std::string& text, int scale,
               Rgba8 color);

}  // namespace rayster
