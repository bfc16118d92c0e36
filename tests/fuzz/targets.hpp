// The parsers and decoders that the project wrote, each behind one function of bytes.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "rayster/base/files.hpp"

namespace rayster::test {

/// Parts an input that stands for several files.
inline const std::string next_file = "\n--next--\n";

struct FuzzTarget {
  std::string name;
  /// An input is written to these, of which `read` gets the first.
  std::vector<std::string> files;
  /// Throws InputError for a bad file, and std::logic_error if it made something unsound of one.
  void (*read)(const Path& path);
  /// Good inputs to start from.
  std::vector<std::string> (*seeds)();

  void run(std::string_view input) const;
};

const std::vector<FuzzTarget>& fuzz_targets();

}  // namespace rayster::test
