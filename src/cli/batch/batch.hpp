// Which frames one run of `render` takes, and which files it writes for them.
#pragma once

#include <limits>
#include <vector>

#include "cli/flags/output_flags.hpp"
#include "rayster/scene/scene_camera.hpp"

namespace rayster::cli {

struct BatchOptions {
  std::size_t first = 0;
  std::size_t end = std::numeric_limits<std::size_t>::max();  ///< the frame after the last
  std::size_t shard = 0;
  std::size_t shards = 1;
  bool skip_existing = false;

  /// Whether `file` is there already, and to be left alone.
  bool skips(const Path& file) const;
};

struct FramePlan {
  std::size_t index = 0;  ///< of its camera
  OutputFiles files;      ///< at least one
};

void add_batch_flags(Command& command, BatchOptions& options);

/// The work that is left for this shard. Throws InputError if two outputs share a name, whichever
/// shards they fall to. Makes the folders that names with a placeholder need.
std::vector<FramePlan> plan_frames(const BatchOptions& options, const OutputFiles& patterns,
                                   const std::vector<SceneCamera>& cameras);

}  // namespace rayster::cli
