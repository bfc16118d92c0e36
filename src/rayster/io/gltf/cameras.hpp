#pragma once

#include "rayster/io/gltf/geometry/nodes.hpp"

namespace rayster::gltf {

/// Gives `scene`, which has its instances, a camera for each node that holds one. They are in the
/// order of the file's cameras, so that an index counts as the file does.
void add_cameras(const Document& document, const std::vector<PlacedNode>& nodes, const Warn& warn,
                 SceneData& scene);

}  // namespace rayster::gltf
