#pragma once

#include "support/shell.hpp"

namespace rayster::bench {

struct Cost {
  double seconds = 0;
  double mebibytes = 0;  ///< the most that was resident
  std::string out;
};

/// Runs one program as `test::shell` does. The benchmark fails if the program does.
Cost run_process(const test::Folder& folder, const std::string& command);

}  // namespace rayster::bench
