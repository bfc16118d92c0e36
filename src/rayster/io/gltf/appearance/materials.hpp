#pragma once

#include "rayster/io/gltf/file/document.hpp"

namespace rayster::gltf {

/// Gives `scene`, which has its instances, the file's materials in their order, and the images of
/// those that are worn. glTF's default material follows them if a triangle needs it.
void add_materials(const Document& document, ImportContext& context, SceneData& scene);

/// The index that the default material would have.
std::uint32_t default_material_index(const Document& document);

}  // namespace rayster::gltf
