#pragma once

#include <deque>
#include <map>
#include <optional>
#include <set>
#include <variant>
#include <vector>

#include "rayster/io/gltf/file/document.hpp"

namespace rayster::gltf {

/// Gathers the images that textures ask for, each once, to decode them all together.
class ImageReader {
 public:
  ImageReader(const Document& document, ImportContext& context);

  /// A Texture::image for the first of `texture`'s sources that can be read. If none can, there is
  /// a warning and no image.
  std::optional<std::uint32_t> choose(const Json& texture);

  /// Gives `scene` its images. Its materials lose the textures whose images prove damaged.
  void decode_into(SceneData& scene) const;

 private:
  struct Encoded {
    std::string name;
    std::string_view bytes;  // in a buffer, or in `fetched_`
  };
  struct Fetched {
    std::optional<std::uint32_t> place;  // in `encoded_`
    std::string failure;                 // without one
    bool is_missing = false;             // and not damaged
  };

  Fetched fetch(Index image);
  Fetched add(std::string name, std::string_view bytes);

  const Document& document_;
  ImportContext& context_;
  std::vector<Json> images_;
  std::map<Index, Fetched> of_images_;
  // Several images may name one buffer view or one file.
  std::map<std::variant<Index, Path>, Fetched> of_sources_;
  std::set<Index> reported_;
  std::deque<std::string> fetched_;
  std::vector<Encoded> encoded_;
  std::size_t texels_ = 0;  // of all of them, once decoded
};

/// Throws InputError if a model's images cannot have so many together.
void check_texel_count(const Document& document, std::size_t texels);

}  // namespace rayster::gltf
