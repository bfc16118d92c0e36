// Runs other people's code where a bad file cannot take the program down with it.
#pragma once

#include <cstddef>
#include <functional>
#include <string>

namespace rayster {

struct ChildLimits {
  unsigned seconds = 1;   ///< of processor time
  std::size_t bytes = 0;  ///< of memory, beyond what the program already has
};

struct ChildResult {
  enum class End { finished, crashed, out_of_time, out_of_memory };

  End end = End::crashed;
  std::string output;  ///< what `work` returned, if it finished
};

/// Calls `work` in a copy of this process, which prints nothing. Throws SystemError if there can be
/// no copy. Only this thread is copied, so `work` must need no lock that another may hold.
ChildResult run_in_child(const std::function<std::string()>& work, const ChildLimits& allowed);

}  // namespace rayster
