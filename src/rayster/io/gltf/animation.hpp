#pragma once

#include "rayster/io/gltf/geometry/nodes.hpp"

namespace rayster::gltf {

/// Moves `poses`, one for each node, to `time`. Before its first key and after its last, a channel
/// holds still. All animations play together, except one that would move what an earlier one does:
/// those are alternatives, such as a walk and a run.
void animate(const Document& document, double time, std::vector<NodePose>& poses);

}  // namespace rayster::gltf
