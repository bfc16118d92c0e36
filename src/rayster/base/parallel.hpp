#pragma once

#include <cstddef>
#include <functional>

namespace rayster {

/// Calls `work(i)` for each i below `count`, on as many cores as `set_thread_limit` allows, and
/// rethrows what a call throws. Loops may nest.
void parallel_for(std::size_t count, const std::function<void(std::size_t)>& work);

}  // namespace rayster
