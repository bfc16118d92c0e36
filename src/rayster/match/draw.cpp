#include "rayster/match/draw.hpp"

#include <cmath>

#include <stb/stb_truetype.h>
#include <glm/common.hpp>

#include "rayster/match/font.hpp"

namespace rayster {

namespace {

class Font {
 public:
  explicit Font(int line_height) {
    stbtt_InitFont(&info_, font_file().data(), 0);
    scale_ = stbtt_ScaleForPixelHeight(&info_, static_cast<float>(line_height));
  }

  int baseline() const {
    int ascent = 0;
    stbtt_GetFontVMetrics(&info_, &ascent, nullptr, nullptr);
    return static_cast<int>(std::round(scale_ * ascent));
  }

  float advance(char letter) const {
    int width = 0;
    stbtt_GetCodepointHMetrics(&info_, code_of(letter), &width, nullptr);
    return scale_ * width;
  }

  /// How much of each pixel the letter covers, for a pen that is `shift` into its pixel. `corner`
  /// becomes the image's offset from that pixel.
  Image<std::uint8_t> coverage(char letter, float shift, glm::ivec2& corner) const {
    glm::ivec2 end(0);
    stbtt_GetCodepointBitmapBoxSubpixel(&info_, code_of(letter), scale_, scale_, shift, 0,
                                        &corner.x, &corner.y, &end.x, &end.y);
    Image<std::uint8_t> image(end - corner);
    stbtt_MakeCodepointBitmapSubpixel(&info_, image.pixels.data(), image.size.x, image.size.y,
                                      image.size.x, scale_, scale_, shift, 0, code_of(letter));
    return image;
  }

 private:
  static int code_of(char letter) { return letter >= ' ' && letter <= '~' ? letter : '?'; }

  stbtt_fontinfo info_{};
  float scale_ = 0;
};

}  // namespace

void fill_rectangle(Image<Rgba8>& image, glm::ivec2 corner, glm::ivec2 size, Rgba8 color) {
  const glm::ivec2 low = glm::max(corner, 0);
  const glm::ivec2 high = glm::min(corner + size, image.size);
  for (int y = low.y; y < high.y; ++y) {
    for (int x = low.x; x < high.x; ++x) image.at(x, y) = color;
  }
}

int text_width(std::string_view text, int height) {
  const Font font(height);
  float width = 0;
  for (const char letter : text) width += font.advance(letter);
  return static_cast<int>(std::ceil(width));
}

void draw_text(Image<Rgba8>& image, glm::ivec2 corner, std::string_view text, int height,
               Rgba8 color) {
  const Font font(height);
  float pen = 0;
  for (const char letter : text) {
    glm::ivec2 start(0);
    const Image<std::uint8_t> coverage = font.coverage(letter, glm::fract(pen), start);
    start += corner + glm::ivec2(pen, font.baseline());
    const glm::ivec2 low = glm::max(start, 0);
    const glm::ivec2 high = glm::min(start + coverage.size, image.size);
    for (int y = low.y; y < high.y; ++y) {
      for (int x = low.x; x < high.x; ++x) {
        const float opacity = coverage.at(x - start.x, y - start.y) / 255.0F;
        image.at(x, y) = glm::mix(glm::vec4(image.at(x, y)), glm::vec4(color), opacity) + 0.5F;
      }
    }
    pen += font.advance(letter);
  }
}

}  // namespace rayster
