// The images of classic materials, rearranged into the channels that TextureSlot names.
#pragma once

#include <set>
#include <tuple>

#include "rayster/io/mesh/material/set_materials.hpp"
#include "rayster/io/texture_file.hpp"

namespace rayster {

/// Normal maps are blue on the whole, and heights are not, even if they are tinted.
bool holds_normals(const Image<Rgba8>& image);
Image<Rgba8> normals_of_heights(const Image<Rgba8>& heights);

/// Hands out images by index. Each file is read once, and each combination is made once.
class MapImages {
 public:
  using Index = std::uint32_t;
  /// One value at each point, which is 1 with no image.
  struct Channel {
    std::optional<Index> image;
    std::optional<int> channel;  ///< 0 to 3; without it, grey
  };

  MapImages(const EmbeddedFiles& embedded, ImportContext& context)
      : embedded_(embedded), context_(context) {}

  /// Nothing if the material has no such map, or after a warning.
  std::optional<Index> find(const MaterialSource& source, ClassicMap::Use use);

  /// Adds the material's files to the context's, so that no output is written over one.
  void list_unread(const MaterialSource& source);

  /// `color`, or white, with `opacity` as its alpha. Here an image's alpha goes before its grey.
  Index with_opacity(std::optional<Index> color, Channel opacity);
  Index metallic_roughness(const Channel& metallic, const Channel& roughness);
  /// Files call both kinds a bump map: a grey image is taken as heights, any other as normals.
  Index normals(Index image);

  /// The cheapest mode that shows the image's alpha as it is.
  AlphaMode alpha_mode(Index image);

  /// Moves the images that the scene's materials use into it, and renumbers those.
  void hand_over(SceneData& scene) &&;

 private:
  using Recipe = std::array<std::optional<std::pair<Index, int>>, 4>;

  std::optional<Index> load(const Path& model, const std::string& name, TexelEncoding encoding);
  void require_room(glm::ivec2 size) const;
  Index packed(const std::array<Channel, 4>& channels);
  Index keep(Image<Rgba8> image);
  Index defer(DeferredImage file);
  /// Decodes it now, if it was deferred.
  const Image<Rgba8>& decoded(Index image);
  void warn_once(const std::string& prefix, const InputError& error);

  const EmbeddedFiles& embedded_;
  ImportContext& context_;
  std::vector<Image<Rgba8>> images_;
  std::map<Index, DeferredImage> deferred_;
  std::size_t texels_ = 0;  // of them all
  std::map<std::tuple<Path, std::string, TexelEncoding>, std::optional<Index>> by_name_;
  std::map<std::pair<Path, TexelEncoding>, Index> by_file_;
  std::set<std::string> failures_;  // each is told once
  std::map<Recipe, Index> packed_;
  std::map<Index, Index> normals_;
  std::map<Index, AlphaMode> alpha_modes_;
};

}  // namespace rayster
