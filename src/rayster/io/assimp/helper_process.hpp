// Runs Assimp where a bad file cannot take the program down with it.
//
// The helper of src/assimp_helper is built into the library and is run from memory, so there is no
// file to install or to find. It is spawned, not forked, which is safe beside other threads.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "rayster/io/assimp/raw_model.hpp"

namespace rayster {

struct HelperLimits {
  unsigned seconds = 1;   ///< of processor time
  std::size_t bytes = 0;  ///< of memory, beyond what the helper needs to start
};

struct HelperResult {
  HelperState state = HelperState::started;  ///< if it is still that, the helper has crashed
  RawModel model;                            ///< if it has finished
};

/// Gives `bytes` to the importer that claims `ending`. Throws SystemError, starting with `file`, if
/// the helper cannot be run, and InputError if the build has none.
HelperResult run_assimp_helper(std::string_view bytes, const std::string& ending,
                               const HelperLimits& allowed, const std::string& file);

}  // namespace rayster
