#include "timing.hpp"

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <ctime>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace rayster::bench {

double seconds_for(const Work& work) {
  const std::clock_t processor = std::clock();
  const auto start = std::chrono::steady_clock::now();
  work();
  // On a busy machine with a software driver, processor time is the steadier guide while tuning.
  if (std::getenv("RAYSTER_BENCH_CPU_TIME") != nullptr) {
    return static_cast<double>(std::clock() - processor) / CLOCKS_PER_SEC;
  }
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

double median(std::vector<double> values) {
  std::ranges::sort(values);
  return values[values.size() / 2];
}

std::vector<double> median_seconds(const std::vector<Work>& works, int rounds) {
  for (const Work& work : works) work();
  std::vector<std::vector<double>> times(works.size());
  for (int round = 0; round < rounds; ++round) {
    for (std::size_t i = 0; i < works.size(); ++i) times[i].push_back(seconds_for(works[i]));
  }
  std::vector<double> medians(works.size());
  std::ranges::transform(times, medians.begin(), median);
  return medians;
}

void print_heading(const std::string& title, const std::vector<std::string>& columns) {
  fmt::print("\n{}\n\n| {} |\n| {} |\n", title, fmt::join(columns, " | "),
             fmt::join(std::vector<std::string>(columns.size(), "---"), " | "));
}

}  // namespace rayster::bench
