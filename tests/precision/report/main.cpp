// precision [PLOT.svg]: prints the tables of docs/camera-precision.md and writes its plot.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "plot.hpp"
#include "rayster/base/files.hpp"
#include "rayster/gl/driver.hpp"
#include "rayster/gl/headless_context.hpp"

namespace rayster::test {

namespace {

// One sweep for each depth mode. The table has every `stride`th value from the `first`.
template <typename Measure>
void add_sweeps(const std::string& quantity, const std::vector<double>& values, std::size_t first,
                std::size_t stride, Measure measure, std::vector<Sweep>& sweeps) {
  fmt::print("\n| mode | {} | {} |\n| --- | ---: |", quantity, fmt::join(way_names, " | "));
  fmt::print("{}\n", fmt::join(std::vector<std::string>(way_names.size(), " ---: |"), ""));
  constexpr std::array modes{"reversed", "zero-to-one", "opengl"};
  for (std::size_t mode = 0; mode < modes.size(); ++mode) {
    Sweep& sweep = sweeps.emplace_back(Sweep{modes.at(mode), quantity, values});
    for (const double value : values) {
      sweep.errors.push_back(measure(static_cast<DepthMode>(mode), value));
    }
    for (std::size_t i = first; i < values.size(); i += stride) {
      fmt::print("| {} | {:.4g} | {:.1e} |\n", sweep.mode, values[i],
                 fmt::join(sweep.errors[i], " | "));
    }
  }
}

void report(const Path& plot_file) {
  const gl::HeadlessContext context;
  const Study study;
  fmt::print("Greatest position error over depth, on {}\n", gl::driver_info().renderer);
  std::vector<Sweep> sweeps;
  add_sweeps(
      "depth", {0.3, 1, 3, 10, 30, 100, 300, 1000, 3000}, 1, 2,
      [&](DepthMode mode, double depth) { return study.measure(mode, depth, 1); }, sweeps);
  add_sweeps(
      "distance from the origin", {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9}, 3, 3,
      [&](DepthMode mode, double distance) { return study.measure(mode, 10, distance); }, sweeps);
  write_file(plot_file, plot(sweeps));
  fmt::print("\nThe plot is {}\n", plot_file.string());
}

}  // namespace

}  // namespace rayster::test

int main(int argc, char** argv) {
  try {
    rayster::test::report(argc > 1 ? argv[1] : "camera-precision.svg");
  } catch (const std::exception& error) {
    std::fprintf(stderr, "precision: %s\n", error.what());
    return 1;
  }
}
