// Times us and a peer turn about, so that a change in the machine's speed touches both alike.
#pragma once

#include <cstdio>
#include <functional>
#include <string>
#include <vector>

#include <fmt/format.h>

namespace rayster::bench {

using Work = std::function<void()>;

double seconds_for(const Work& work);
double median(std::vector<double> values);

/// The median seconds of each of `works` over `rounds`, after one round that warms the caches.
std::vector<double> median_seconds(const std::vector<Work>& works, int rounds = 7);

/// A Markdown table, printed as it grows.
void print_heading(const std::string& title, const std::vector<std::string>& columns);

/// `cells` has " | " between them.
template <typename... Values>
void print_row(fmt::format_string<Values...> cells, Values&&... values) {
  fmt::print("| {} |\n", fmt::format(cells, std::forward<Values>(values)...));
  std::fflush(stdout);
}

}  // namespace rayster::bench
