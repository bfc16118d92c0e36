#pragma once

#include <deque>
#include <map>
#include <optional>
#include <variant>
#include <vector>

#include "rayster/io/gltf/file/document.hpp"

namespace rayster::gltf {

/// Gathers the images that materials ask for, each once, to decode them all together.
class TextureReader {
 public:
  TextureReader(const Document& document, ImportContext& context);

  /// `reference` is a material's, such as its normalTexture. If its image file cannot be read there
  /// is a warning and no texture.
  std::optional<Texture> read(const Json& reference);

  /// In the order of Texture::image.
  std::vector<Image<Rgba8>> decode_images() const;

 private:
  struct Encoded {
    std::string name;
    std::string_view bytes;  // in a buffer, or in `fetched_`
  };

  std::optional<std::uint32_t> fetch(std::size_t image);
  std::uint32_t add(std::string name, std::string_view bytes);
  std::optional<std::uint32_t> place_of(std::size_t image);

  const Document& document_;
  ImportContext& context_;
  std::vector<Json> textures_, samplers_, images_;
  std::map<std::size_t, std::optional<std::uint32_t>> places_;
  // Several images may name one buffer view or one file.
  std::map<std::variant<std::size_t, Path>, std::uint32_t> places_of_sources_;
  std::deque<std::string> fetched_;
  std::vector<Encoded> encoded_;
  std::size_t texels_ = 0;  // of all of them, once decoded
  bool warned_of_uv_sets_ = false;
};

}  // namespace rayster::gltf
