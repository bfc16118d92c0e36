#include "rayster/match/diff_picture.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <sstream>

#include <fmt/format.h>
#include <glm/geometric.hpp>

#include "rayster/match/draw.hpp"

namespace rayster {

namespace {

constexpr Rgba8 paper(22, 24, 29, 255);
constexpr Rgba8 ink(232, 234, 238, 255);
constexpr Rgba8 grey_ink(150, 157, 170, 255);
constexpr Rgba8 green_ink(110, 220, 150, 255);
constexpr Rgba8 nothing_there(9, 10, 12, 255);

bool is_surface(float depth) {
  return depth != 0 && std::isfinite(depth);
}

// The relative change of depth from one pixel to the next. Of the two neighbours along each axis,
// the one with the smaller change is on the same surface.
glm::vec2 relative_slope(const Image<float>& depth, int x, int y) {
  const float here = depth.at(x, y);
  const auto change = [&](int dx, int dy) {
    const bool inside =
        x + dx >= 0 && x + dx < depth.size.x && y + dy >= 0 && y + dy < depth.size.y;
    if (!inside || !is_surface(depth.at(x + dx, y + dy))) return 1e9F;
    return std::clamp((depth.at(x + dx, y + dy) - here) / std::abs(here), -1e8F, 1e8F);
  };
  const auto gentler = [](float after, float before) {
    return std::abs(after) < std::abs(before) ? after : -before;
  };
  return {gentler(change(1, 0), change(-1, 0)), gentler(change(0, 1), change(0, -1))};
}

// A brightness for each pixel, from 0.2 to 1; 0 where nothing is there. Ranks and a typical slope
// stand in for units, so shapes show whatever the values mean and however far the farthest is.
Image<float> relief_of(const Image<float>& depth) {
  std::vector<float> ranks, slopes;
  const std::size_t stride = depth.pixels.size() / 50'000 | 1;
  for (std::size_t i = 0; i < depth.pixels.size(); i += stride) {
    if (!is_surface(depth.pixels[i])) continue;
    ranks.push_back(depth.pixels[i]);
    const float slope = glm::length(relative_slope(depth, static_cast<int>(i % depth.size.x),
                                                   static_cast<int>(i / depth.size.x)));
    if (slope > 1e-6F) slopes.push_back(slope);  // less is rounding, on a wall that faces the eye
  }
  std::ranges::sort(ranks);
  std::ranges::sort(slopes);
  const float typical = slopes.empty() ? 1 : slopes[slopes.size() / 2];
  const glm::vec3 light = glm::normalize(glm::vec3(-0.45, -0.6, 0.66));

  Image<float> relief(depth.size);
  for (int y = 0; y < depth.size.y; ++y) {
    for (int x = 0; x < depth.size.x; ++x) {
      const float value = depth.at(x, y);
      if (!is_surface(value)) continue;
      const auto nearer =
          std::ranges::lower_bound(ranks, value - 1e-5F * std::abs(value)) - ranks.begin();
      const float farness = static_cast<float>(nearer) / static_cast<float>(ranks.size() + 1);
      const glm::vec3 normal = glm::normalize(glm::vec3(relative_slope(depth, x, y), typical / 2));
      const float lit = 0.5F + 0.5F * glm::dot(normal, light);
      relief.at(x, y) = 0.2F + 0.8F * lit * (1 - 0.55F * farness);
    }
  }
  return relief;
}

Rgba8 dimmed(Rgba8 color, float brightness) {
  return {glm::vec3(color) * brightness, 255};
}

// A whole number of pixels of the panel for each of the image, or the other way round.
struct PanelScale {
  explicit PanelScale(glm::ivec2 image_size) {
    const int side = std::max(image_size.x, image_size.y);
    up = (479 + side) / side;
    down = (2047 + side) / 2048;
    size = (image_size * up + down - 1) / down;
  }

  /// `merge(so_far, next, count)` takes in the count-th pixel of a block.
  template <typename Pixel, typename Merge>
  Image<Pixel> resized(const Image<Pixel>& image, Merge merge) const {
    Image<Pixel> result(size);
    for (int y = 0; y < image.size.y * up; ++y) {
      for (int x = 0; x < image.size.x * up; ++x) {
        Pixel& pixel = result.at(x / down, y / down);
        pixel = merge(pixel, image.at(x / up, y / up), y % down * down + x % down + 1);
      }
    }
    return result;
  }

  Image<Rgba8> resized(const Image<Rgba8>& image) const {
    return resized(image, [](glm::vec4 mean, glm::vec4 next, int count) {
      return Rgba8(mean + (next - mean) / static_cast<float>(count) + 0.5F);
    });
  }

  int up = 1, down = 1;
  glm::ivec2 size{0};
};

// Halos are made at the size at which they are seen, but for small images, whose pixels show.
Image<Rgba8> class_panel(const Image<PixelClass>& classes, const Image<float>& depth,
                         const PanelScale& scale) {
  if (scale.down == 1) return scale.resized(class_picture(classes, depth));
  const auto worst = [](PixelClass a, PixelClass b, int) { return std::max(a, b); };
  const auto first = [](float a, float b, int count) { return count == 1 ? b : a; };
  return class_picture(scale.resized(classes, worst), scale.resized(depth, first));
}

// As much of the end of `text` as fits.
std::string shortened(const std::string& text, int height, int width) {
  std::string shown = text;
  for (std::size_t cut = 1; cut <= text.size() && text_width(shown, height) > width; ++cut) {
    shown = "..." + text.substr(cut);
  }
  return shown;
}

std::string with_commas(std::size_t count) {
  if (count < 1000) return std::to_string(count);
  return fmt::format("{},{:03}", with_commas(count / 1000), count % 1000);
}

// It ends at `pen`, which is the top right of a line of text.
void draw_legend(Image<Rgba8>& picture, glm::ivec2 pen, int line, const MatchReport& report) {
  const std::array entries{
      std::pair(PixelClass::unexplained, with_commas(report.unexplained) + " unexplained"),
      std::pair(PixelClass::edge, with_commas(report.edge) + " edge"),
      std::pair(PixelClass::agree, with_commas(report.agree) + " agree")};
  for (const auto& [kind, text] : entries) {
    pen.x -= text_width(text, line);
    draw_text(picture, pen, text, line, ink);
    fill_rectangle(picture, pen + glm::ivec2(-line, line / 6), glm::ivec2(2 * line / 3),
                   class_color(kind));
    pen.x -= 2 * line;
  }
}

}  // namespace

Rgba8 class_color(PixelClass kind) {
  // They differ in lightness too, for eyes that confuse red and green.
  if (kind == PixelClass::agree) return {132, 188, 226, 255};
  return kind == PixelClass::edge ? Rgba8(255, 214, 64, 255) : Rgba8(255, 64, 88, 255);
}

Image<Rgba8> depth_picture(const Image<float>& depth) {
  Image<Rgba8> picture(depth.size);
  std::ranges::transform(relief_of(depth).pixels, picture.pixels.begin(), [](float brightness) {
    return brightness == 0 ? nothing_there : dimmed({255, 250, 240, 255}, brightness);
  });
  return picture;
}

Image<Rgba8> class_picture(const Image<PixelClass>& classes, const Image<float>& depth) {
  const Image<float> relief = relief_of(depth);
  Image<Rgba8> picture(classes.size);
  std::ranges::transform(relief.pixels, picture.pixels.begin(), [](float brightness) {
    return brightness == 0 ? nothing_there : dimmed(class_color(PixelClass::agree), brightness);
  });
  const auto mark = [&](PixelClass kind, int radius, const auto& brightness) {
    for (int y = 0; y < classes.size.y; ++y) {
      for (int x = 0; x < classes.size.x; ++x) {
        if (classes.at(x, y) != kind) continue;
        fill_rectangle(picture, glm::ivec2(x, y) - radius, glm::ivec2(2 * radius + 1),
                       dimmed(class_color(kind), brightness(relief.at(x, y))));
      }
    }
  };
  const auto is_rare = [&](PixelClass kind) {
    const auto as_bad = [&](PixelClass other) { return other >= kind; };
    return std::ranges::count_if(classes.pixels, as_bad) * 100 < std::ssize(classes.pixels);
  };
  const int halo = (std::max(classes.size.x, classes.size.y) + 50) / 160;
  for (const PixelClass kind : {PixelClass::edge, PixelClass::unexplained}) {
    if (is_rare(kind)) mark(kind, halo, [](float) { return 0.75F; });
  }
  for (const PixelClass kind : {PixelClass::edge, PixelClass::unexplained}) {
    const float least = is_rare(kind) ? 1 : 0.3F;
    mark(kind, 0, [&](float brightness) { return glm::mix(least, 1.0F, brightness); });
  }
  return picture;
}

Image<Rgba8> diff_picture(const std::vector<DiffRow>& rows,
                          const std::vector<std::string>& remarks) {
  const PanelScale scale(rows.at(0).depth.size);
  const int column = std::max({scale.size.x, scale.size.y / 2, 400});
  const int line = column / 19, gap = line / 2, remark_line = 5 * line / 6;
  const int width = 3 * column + 4 * gap, margin = line + 2 * gap;
  const auto fits = [&](const std::string& text) {
    return text_width(text, remark_line) <= width - 2 * gap;
  };
  std::vector<std::string> lines;
  for (const std::string& remark : remarks) {
    std::ranges::copy(wrapped(remark, fits), std::back_inserter(lines));
  }
  const int row_height = scale.size.y + 2 * margin;
  const int remarks_top = row_height * static_cast<int>(rows.size());
  Image<Rgba8> picture({width, remarks_top + line * static_cast<int>(lines.size()) + gap}, paper);

  int top = 0;
  for (const DiffRow& row : rows) {
    const std::array<Panel, 3> panels{
        {{row.left.title, scale.resized(row.left.picture), row.left.note},
         {row.right.title, scale.resized(row.right.picture), row.right.note},
         {"Depth, pixel by pixel", class_panel(row.report.classes, row.depth, scale)}}};
    int x = gap;
    for (const Panel& panel : panels) {
      const int note_width = text_width(panel.note, line);
      draw_text(picture, {x, top + gap}, shortened(panel.title, line, column - note_width - line),
                line, ink);
      draw_text(picture, {x + column - note_width - gap, top + gap}, panel.note, line, grey_ink);
      paste(panel.picture, {x + (column - scale.size.x) / 2, top + margin}, picture);
      x += column + gap;
    }
    const glm::ivec2 pen(gap, top + margin + scale.size.y + gap);
    const std::string verdict = (row.report.matches() ? "Match" : "Mismatch") + row.after_verdict;
    draw_text(picture, pen, verdict, line,
              row.report.matches() ? green_ink : class_color(PixelClass::unexplained));
    draw_text(picture, pen + glm::ivec2(text_width(verdict, line) + line, 0),
              fmt::format("{} x {} pixels", row.depth.size.x, row.depth.size.y), line, grey_ink);
    draw_legend(picture, {width - gap, pen.y}, line, row.report);
    top += row_height;
  }
  for (const std::string& text : lines) {
    draw_text(picture, {gap, top}, text, remark_line, ink);
    top += line;
  }
  return picture;
}

std::vector<std::string> wrapped(const std::string& text,
                                 const std::function<bool(const std::string&)>& fits) {
  std::vector<std::string> lines;
  std::istringstream words(text);
  for (std::string word; words >> word;) {
    if (!lines.empty() && fits(lines.back() + ' ' + word)) {
      lines.back() += ' ' + word;
    } else {
      lines.push_back(word);
    }
  }
  return lines;
}

}  // namespace rayster
