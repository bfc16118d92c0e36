// Times us and a peer turn about, so that a change in the machine's speed touches both alike.
#pragma once

#include <functional>
#include <string>
#include <vector>

namespace rayster::bench {

using Work = std::function<void()>;

double seconds_for(const Work& work);
double median(std::vector<double> values);

/// The median seconds of each of `works` over `rounds`, after one round that warms the caches.
std::vector<double> median_seconds(const std::vector<Work>& works, int rounds = 3);

/// A Markdown table, printed as it grows.
void print_heading(const std::string& title, const std::vector<std::string>& columns);

}  // namespace rayster::bench
