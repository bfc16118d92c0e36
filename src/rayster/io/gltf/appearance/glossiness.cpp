#include "rayster/io/gltf/appearance/glossiness.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "rayster/io/gltf/appearance/images.hpp"

namespace rayster::gltf {

namespace {

Image<Rgba8> roughness_image(const Image<Rgba8>& source, float glossiness) {
  Image<Rgba8> image(source.size);
  std::ranges::transform(source.pixels, image.pixels.begin(), [&](const Rgba8& texel) {
    return Rgba8(255, std::lround(255 - glossiness * static_cast<float>(texel.a)), 255, 255);
  });
  return image;
}

}  // namespace

void add_roughness_textures(const Document& document, const std::vector<Index>& materials,
                            SceneData& scene) {
  std::size_t texels = 0;
  for (const Image<Rgba8>& image : scene.images) texels += image.pixels.size();
  std::map<std::uint32_t, bool> has_alpha;
  std::map<std::pair<std::uint32_t, float>, std::size_t> places;  // by image and glossiness
  for (const Index index : materials) {
    Material& material = scene.materials[index];
    std::optional<Texture> texture = material.texture(TextureSlot::specular_color);
    if (!texture) continue;
    const std::vector<Rgba8>& source = scene.images[texture->image].pixels;
    if (!has_alpha.contains(texture->image)) {
      has_alpha[texture->image] =
          std::ranges::any_of(source, [](const Rgba8& texel) { return texel.a < 255; });
    }
    if (!has_alpha[texture->image]) continue;

    const auto [place, is_new] = places.try_emplace({texture->image, 1 - material.roughness},
                                                    scene.images.size() + places.size());
    if (is_new) texels += source.size();
    texture->image = static_cast<std::uint32_t>(place->second);
    material.texture(TextureSlot::metallic_roughness) = texture;
    material.roughness = 1;
  }
  check_texel_count(document, texels);
  scene.images.resize(scene.images.size() + places.size());
  for (const auto& [source, place] : places) {
    scene.images[place] = roughness_image(scene.images[source.first], source.second);
  }
}

}  // namespace rayster::gltf
