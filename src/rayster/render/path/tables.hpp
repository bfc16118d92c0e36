#pragma once

#include <span>
#include <vector>

#include "path/layout.h"

namespace rayster {

/// Tables of chances, end to end, as path/tables.glsl reads them.
struct Tables {
  /// Gives item `first + i` a chance in proportion to `weights[i]`. Chances are multiples of 2^-24,
  /// so the least weights get none. Without any weight, the table is empty.
  gpu::Table add(std::span<const double> weights, int first = 0);
  /// The same, for items that have tables of their own: `own[i]` is that of item i.
  gpu::Table add_parent(std::span<const double> weights, std::span<const gpu::Table> own);

  std::vector<gpu::Table> children;
  std::vector<float> cdf;
};

}  // namespace rayster
