#pragma once

#include "rayster/io/gltf/file/document.hpp"

namespace rayster::gltf {

/// Moves the document's nodes and meshes to `time`, and fills its `animated`. Before its first key
/// and after its last, a channel holds still. All animations play together, except one that would
/// move what an earlier one does: those are alternatives, such as a walk and a run.
void animate(Document& document, double time);

}  // namespace rayster::gltf
