#pragma once

#include <optional>
#include <vector>

#include "rayster/io/gltf/appearance/images.hpp"
#include "rayster/io/gltf/appearance/properties.hpp"

namespace rayster::gltf {

class TextureReader {
 public:
  TextureReader(const Document& document, ImportContext& context);

  /// Fills `slot` from `reference`, such as a material's normalTexture, if the outputs need it. The
  /// material must have its alpha mode by now.
  void read(const Properties& reference, TextureSlot slot, Material& material);

  /// Call it once, after the last `read`.
  void decode_into(SceneData& scene) const { images_.decode_into(scene); }

 private:
  std::optional<Texture> texture_of(const Properties& reference, const Json& source);

  const Document& document_;
  ImportContext& context_;
  ImageReader images_;
  std::vector<Json> textures_, samplers_;
  bool warned_of_uv_sets_ = false;
};

}  // namespace rayster::gltf
