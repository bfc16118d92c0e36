// KHR_materials_pbrSpecularGlossiness keeps glossiness in a texture's alpha. Roughness is 1 minus
// the product of that and a factor, which no factor times a texture of the file's can give.
#pragma once

#include "rayster/io/gltf/file/document.hpp"

namespace rayster::gltf {

/// Each of `materials` has 1 minus its glossiness factor as its roughness, and its
/// specularGlossinessTexture as its specular colour. Those whose texture has alpha get a roughness
/// texture, with a new image.
void add_roughness_textures(const Document& document, const std::vector<Index>& materials,
                            SceneData& scene);

}  // namespace rayster::gltf
