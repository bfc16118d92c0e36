#include "rayster/image/draw.hpp"

#include <array>

#include <stb/stb_easy_font.h>
#include <glm/common.hpp>

namespace rayster {

void fill_rectangle(Image<Rgba8>& image, glm::ivec2 corner, glm::ivec2 size, Rgba8 color) {
  const glm::ivec2 low = glm::max(corner, 0);
  const glm::ivec2 high = glm::min(corner + size, image.size);
  for (int y = low.y; y < high.y; ++y) {
    for (int x = low.x; x < high.x; ++x) image.at(x, y) = color;
  }
}

int text_width(const std::string& text, int scale) {
  return stb_easy_font_width(std::string(text).data()) * scale;
}

void draw_text(Image<Rgba8>& image, glm::ivec2 corner, const std::string& text, int scale,
               Rgba8 color) {
  // The font is made of upright rectangles, four vertices each, and no letter has more than 16.
  using Quad = std::array<glm::vec4, 4>;
  std::vector<Quad> quads(16 * text.size());
  quads.resize(stb_easy_font_print(0, 0, std::string(text).data(), nullptr, quads.data(),
                                   static_cast<int>(quads.size() * sizeof(Quad))));
  for (const Quad& quad : quads) {
    const glm::ivec2 low{glm::vec2(quad[0])};
    const glm::ivec2 high{glm::vec2(quad[2])};
    fill_rectangle(image, corner + low * scale, (high - low) * scale, color);
  }
}

}  // namespace rayster
