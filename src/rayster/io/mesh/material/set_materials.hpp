// From classic materials and their image files to those of a scene.
#pragma once

#include "rayster/io/import.hpp"
#include "rayster/io/mesh/material/classic_material.hpp"

namespace rayster {

/// A material and the file that describes it, beside which its maps are looked for.
struct MaterialSource {
  ClassicMaterial material;
  Path file;
};

/// Makes `scene.materials`, one for each source and then one for each UDIM tile, and the images of
/// those that its meshes use. An image that cannot be had is a warning. A diffuse map replaces the
/// vertex colours of its triangles.
void set_materials(SceneData& scene, std::vector<MaterialSource> sources,
                   const EmbeddedFiles& embedded, ImportContext& context);

/// For faces that name no material. It is white under vertex colours, which multiply it.
ClassicMaterial plain_material(bool vertex_colors);

}  // namespace rayster
