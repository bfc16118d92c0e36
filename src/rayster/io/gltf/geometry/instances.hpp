#pragma once

#include "rayster/io/gltf/geometry/nodes.hpp"

namespace rayster::gltf {

/// Adds the meshes that the nodes show, each stored once for each pose, and their instances.
/// Primitives that name no material get `default_material`.
void add_instances(const Document& document, const std::vector<PlacedNode>& nodes,
                   std::uint32_t default_material, const Warn& warn, SceneData& scene);

}  // namespace rayster::gltf
