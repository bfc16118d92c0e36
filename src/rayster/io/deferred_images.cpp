#include "rayster/io/deferred_images.hpp"

#include <cstring>
#include <set>

#include "rayster/base/parallel.hpp"
#include "rayster/image/exr.hpp"
#include "rayster/image/tiff_file.hpp"
#include "rayster/io/gltf/codecs/ktx2.hpp"
#include "rayster/io/mesh/material/map_images.hpp"
#include "rayster/io/texture/codecs.hpp"

namespace rayster {

namespace {

std::vector<std::uint32_t> due_images(const SceneData& scene, ImageNeeds needs) {
  std::set<std::uint32_t> due;
  for (const Material& material : scene.materials) {
    for (std::size_t slot = 0; slot < material.textures.size(); ++slot) {
      const std::optional<Texture>& texture = material.textures[slot];
      if (texture && scene.deferred_images.contains(texture->image) &&
          is_needed(needs, static_cast<TextureSlot>(slot), material.alpha_mode)) {
        due.insert(texture->image);
      }
    }
  }
  return {due.begin(), due.end()};
}

}  // namespace

bool can_be_deferred(std::string_view bytes) {
  const std::string_view end = bytes.substr(bytes.size() - std::min<std::size_t>(bytes.size(), 64));
  if (bytes.starts_with("\x89PNG")) return end.find("IEND") != end.npos;
  if (bytes.starts_with("\xff\xd8")) return end.find("\xff\xd9") != end.npos;
  if (codecs::is_webp(bytes)) {
    std::uint32_t rest = 0;  // RIFF's count of the bytes after the first eight
    std::memcpy(&rest, &bytes[4], sizeof rest);
    return rest <= bytes.size() - 8;
  }
  return is_exr(bytes) || is_tiff_file(bytes) || gltf::is_ktx2(bytes);
}

Image<Rgba8> stand_in_image() {
  return Image<Rgba8>(glm::ivec2(1), Rgba8(255));
}

Image<Rgba8> decode_deferred(const DeferredImage& file) {
  if (gltf::is_ktx2(file.bytes)) return gltf::decode_ktx2(file.bytes, file.name);
  Image<Rgba8> image = decode_texture(file.bytes, file.name,
                                      file.linear ? TexelEncoding::linear : TexelEncoding::srgb);
  if (file.bump_map && !holds_normals(image)) return normals_of_heights(image);
  return image;
}

void decode_deferred(SceneData& scene, ImageNeeds needs, const Warn& warn) {
  if (scene.deferred_images.empty()) return;
  const std::vector<std::uint32_t> due = due_images(scene, needs);
  if (due.empty()) return;
  std::vector<std::string> failures(due.size());
  scene.revisions.materials.renew();
  parallel_for(due.size(), [&](std::size_t i) {
    try {
      scene.images[due[i]] = decode_deferred(scene.deferred_images.at(due[i]));
    } catch (const InputError& error) {
      failures[i] = error.what();
    }
  });
  for (std::size_t i = 0; i < due.size(); ++i) {
    scene.deferred_images.erase(due[i]);
    if (failures[i].empty()) continue;
    for (Material& material : scene.materials) {
      for (std::optional<Texture>& texture : material.textures) {
        if (texture && texture->image == due[i]) texture.reset();
      }
    }
    warn(failures[i] + "; the texture is left out");
  }
}

}  // namespace rayster
