// Runs the program as a user would.
#pragma once

#include <string>

#include "support/files.hpp"

namespace rayster::test {

struct Outcome {
  int status = 0;
  std::string out;
  std::string err;

  /// Empty if this is a refusal as users are promised it: `status`, nothing on stdout, and one line
  /// on stderr that starts with "rayster:" and holds `words`. Else it says what happened.
  std::string unless_refused(int expected_status, const std::string& words) const;
};

/// Runs a shell command in `folder`, with the built `rayster` first on the PATH and the project's
/// scenes folder in $SCENES.
Outcome shell(const Folder& folder, const std::string& command);

}  // namespace rayster::test
