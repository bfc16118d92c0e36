// Tangent frames by MikkTSpace (Mikkelsen 2008, "Simulation of wrinkled surfaces revisited"), which
// normal maps are baked against and glTF prescribes for a mesh that has no tangents.
#pragma once

#include "rayster/scene/scene_data.hpp"

namespace rayster::gltf {

/// For the triangles whose material has a normal map or anisotropy, and whose corners have normals
/// and UVs but no tangents. A vertex that needs two tangents, as on a mirror's seam, is copied to
/// the end of its mesh. Triangles keep their order.
void add_tangents(SceneData& scene);

}  // namespace rayster::gltf
