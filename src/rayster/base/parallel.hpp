#pragma once

#include <cstddef>
#include <functional>

namespace rayster {

/// Calls `work(i)` for each i below `count`, on all cores, and rethrows what a call throws.
void parallel_for(std::size_t count, const std::function<void(std::size_t)>& work);

}  // namespace rayster
