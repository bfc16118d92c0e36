#include "rayster/match/diff_picture.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/core.h>

#include "rayster/image/draw.hpp"

namespace rayster {

namespace {

constexpr Rgba8 paper(24, 26, 30, 255);
constexpr Rgba8 ink(232, 234, 238, 255);
constexpr Rgba8 nothing_there(12, 13, 15, 255);

// `color` darkened by each depth's rank, which shows shapes however far the farthest is.
Image<Rgba8> shaded_by_depth(const Image<float>& depth, Rgba8 color) {
  const auto is_surface = [](float value) { return value != 0 && std::isfinite(value); };
  std::vector<float> ranks;
  const std::size_t stride = depth.pixels.size() / 50'000 | 1;
  for (std::size_t i = 0; i < depth.pixels.size(); i += stride) {
    if (is_surface(depth.pixels[i])) ranks.push_back(depth.pixels[i]);
  }
  std::ranges::sort(ranks);
  Image<Rgba8> picture(depth.size);
  std::ranges::transform(depth.pixels, picture.pixels.begin(), [&](float value) {
    if (!is_surface(value)) return nothing_there;
    // Half a thousandth of slack keeps rounding from speckling a flat wall.
    const auto nearer =
        std::ranges::lower_bound(ranks, value - 5e-4F * std::abs(value)) - ranks.begin();
    const float farness = static_cast<float>(nearer) / static_cast<float>(ranks.size() + 1);
    return Rgba8(glm::vec3(color) * (1 - 0.75F * farness), 255);
  });
  return picture;
}

}  // namespace

Rgba8 class_color(PixelClass kind) {
  // They differ in lightness too, for eyes that confuse red and green.
  if (kind == PixelClass::agree) return {92, 140, 168, 255};
  return kind == PixelClass::edge ? Rgba8(255, 214, 64, 255) : Rgba8(255, 40, 70, 255);
}

Image<Rgba8> depth_picture(const Image<float>& depth) {
  return shaded_by_depth(depth, ink);
}

Image<Rgba8> class_picture(const Image<PixelClass>& classes, const Image<float>& depth) {
  Image<Rgba8> picture = shaded_by_depth(depth, class_color(PixelClass::agree));
  const auto mark = [&](PixelClass kind, int radius, float brightness) {
    const Rgba8 color(glm::vec3(class_color(kind)) * brightness, 255);
    for (int y = 0; y < classes.size.y; ++y) {
      for (int x = 0; x < classes.size.x; ++x) {
        if (classes.at(x, y) != kind) continue;
        fill_rectangle(picture, glm::ivec2(x, y) - radius, glm::ivec2(2 * radius + 1), color);
      }
    }
  };
  const int halo = 1 + std::max(classes.size.x, classes.size.y) / 500;
  for (const PixelClass kind : {PixelClass::edge, PixelClass::unexplained}) mark(kind, halo, 0.7F);
  for (const PixelClass kind : {PixelClass::edge, PixelClass::unexplained}) mark(kind, 0, 1);
  return picture;
}

Image<Rgba8> diff_picture(const Panel& left, const Panel& right, const MatchReport& report,
                          const Image<float>& depth) {
  const Panel classes{"difference in depth", class_picture(report.classes, depth)};
  const int scale = std::clamp(depth.size.x / 260, 1, 12);
  const int gap = 4 * scale;
  const int bar = text_height * scale + 2 * gap;
  const int column =
      std::max(depth.size.x, text_width("unexplained: 000000000", scale) + bar) + gap;
  Image<Rgba8> picture({3 * column + gap, depth.size.y + 2 * bar}, paper);

  const std::array panels{&left, &right, &classes};
  const std::array legend{fmt::format("agree: {}", report.agree),
                          fmt::format("edge: {}", report.edge),
                          fmt::format("unexplained: {}", report.unexplained)};
  int legend_width = 0;
  for (const std::string& text : legend) legend_width += bar + text_width(text, scale) + gap;
  glm::ivec2 pen(picture.size.x - legend_width, bar + depth.size.y + gap + scale);
  for (int i = 0; i < 3; ++i) {
    draw_text(picture, {gap + i * column, gap + scale}, panels[i]->title, scale, ink);
    paste(panels[i]->picture, {gap + i * column, bar}, picture);
    fill_rectangle(picture, pen, glm::ivec2(8 * scale), class_color(static_cast<PixelClass>(i)));
    draw_text(picture, pen + glm::ivec2(12 * scale, 0), legend[i], scale, ink);
    pen.x += bar + text_width(legend[i], scale) + gap;
  }
  return picture;
}

}  // namespace rayster
