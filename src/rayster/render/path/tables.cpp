#include "rayster/render/path/tables.hpp"

#include <cmath>
#include <numeric>

namespace rayster {

gpu::Table Tables::add(std::span<const double> weights, int first) {
  for (; !weights.empty() && weights.front() == 0; ++first) weights = weights.subspan(1);
  while (!weights.empty() && weights.back() == 0) weights = weights.first(weights.size() - 1);
  const gpu::Table table{.begin = first,
                         .end = first + static_cast<int>(weights.size()),
                         .sums = static_cast<int>(cdf.size()) - first};
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  double sum = 0;
  cdf.push_back(0);
  for (const double weight : weights) {
    sum += weight;
    cdf.push_back(static_cast<float>(std::round(sum / total * 0x1p24) * 0x1p-24));
  }
  return table;
}

gpu::Table Tables::add_parent(std::span<const double> weights, std::span<const gpu::Table> own) {
  gpu::Table table = add(weights);
  table.children = static_cast<int>(children.size()) - table.begin;
  children.insert(children.end(), own.begin() + table.begin, own.begin() + table.end);
  return table;
}

}  // namespace rayster
