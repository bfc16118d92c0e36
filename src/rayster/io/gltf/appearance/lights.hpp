// KHR_lights_punctual.
#pragma once

#include "rayster/io/gltf/geometry/nodes.hpp"

namespace rayster::gltf {

/// One for each visible node that holds a light.
std::vector<Light> read_lights(const Document& document, const std::vector<PlacedNode>& nodes);

}  // namespace rayster::gltf
