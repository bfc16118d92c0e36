#include "plot.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

namespace rayster::test {

namespace {

constexpr int panel_width = 250, panel_height = 200;
constexpr int lowest_decade = -8, highest_decade = 0;

// The four methods nearly coincide, so each is thinner than the one below it.
constexpr std::array strokes{R"(stroke="#555" stroke-width="1.5" stroke-dasharray="4 3")",
                             R"(stroke="#56b4e9" stroke-width="7")",
                             R"(stroke="#e69f00" stroke-width="4.5")",
                             R"(stroke="#009e73" stroke-width="2.5")",
                             R"(stroke="#000" stroke-width="1")",
                             R"(stroke="#d5302a" stroke-width="2")"};

std::string label(double x, double y, const char* anchor, const std::string& text) {
  return fmt::format("<text x=\"{:.0f}\" y=\"{:.0f}\" text-anchor=\"{}\">{}</text>\n", x, y, anchor,
                     text);
}

std::string line(const char* stroke, const std::string& points) {
  return fmt::format("<polyline fill=\"none\" {} points=\"{}\"/>\n", stroke, points);
}

std::string panel(const Sweep& sweep) {
  const double first = std::log10(sweep.values.front()), last = std::log10(sweep.values.back());
  const auto x_of = [&](double decade) { return panel_width * (decade - first) / (last - first); };
  const auto y_of = [](double decade) {
    const double share = (highest_decade - decade) / (highest_decade - lowest_decade);
    return panel_height * std::clamp(share, 0.0, 1.0);
  };
  const char* grid = R"(stroke="#ddd")";
  std::string svg = label(panel_width / 2.0, -8, "middle", sweep.mode) +
                    label(panel_width / 2.0, panel_height + 34, "middle", sweep.quantity);
  for (int decade = lowest_decade; decade <= highest_decade; decade += 2) {
    svg += line(grid, fmt::format("0,{0:.0f} {1},{0:.0f}", y_of(decade), panel_width));
    svg += label(-6, y_of(decade) + 4, "end", decade == 0 ? "1+" : fmt::format("1e{}", decade));
  }
  for (int decade = 0; decade <= last; decade += last > 5 ? 3 : 1) {
    svg += line(grid, fmt::format("{0:.0f},0 {0:.0f},{1}", x_of(decade), panel_height));
    svg += label(x_of(decade), panel_height + 16, "middle", fmt::format("1e{}", decade));
  }
  for (std::size_t way = 0; way < strokes.size(); ++way) {
    std::string points;
    for (std::size_t i = 0; i < sweep.values.size(); ++i) {
      points += fmt::format("{:.1f},{:.1f} ", x_of(std::log10(sweep.values[i])),
                            y_of(std::log10(sweep.errors[i].at(way))));
    }
    svg += line(strokes.at(way), points);
  }
  return svg;
}

}  // namespace

std::string plot(const std::vector<Sweep>& sweeps) {
  constexpr int across = panel_width + 60, down = panel_height + 75;
  const std::size_t height = 60 + down * ((sweeps.size() + 2) / 3);
  std::string svg = fmt::format(
      "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0}\" height=\"{1}\" "
      "font-family=\"sans-serif\" font-size=\"12\">\n"
      "<rect width=\"{0}\" height=\"{1}\" fill=\"#fff\"/>\n",
      3 * across + 10, height);
  svg += label(12, 26, "start", "Greatest position error / depth");
  for (int way = 0; way < std::ssize(strokes); ++way) {
    const int x = 250 + 120 * way;
    svg += line(strokes.at(way), fmt::format("{},22 {},22", x, x + 24));
    svg += label(x + 30, 26, "start", way_names.at(way));
  }
  for (std::size_t i = 0; i < sweeps.size(); ++i) {
    svg += fmt::format("<g transform=\"translate({} {})\">\n{}</g>\n", 48 + across * (i % 3),
                       75 + down * (i / 3), panel(sweeps[i]));
  }
  return svg + "</svg>\n";
}

}  // namespace rayster::test
