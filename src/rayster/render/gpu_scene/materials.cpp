#include "rayster/render/gpu_scene/materials.hpp"

#include <cmath>
#include <map>

#include "common/shared.h"
#include "rayster/render/gpu_scene/albedo_table.hpp"

namespace rayster {

namespace {

static_assert(gpu::SLOT_COUNT == texture_slot_count &&
              gpu::SLOT_SHEEN_ROUGHNESS == static_cast<int>(TextureSlot::sheen_roughness) &&
              gpu::ALPHA_BLEND == static_cast<int>(AlphaMode::blend) &&
              gpu::WRAP_MIRROR == static_cast<int>(Wrap::mirror));

gpu::Material untextured(const Material& material) {
  const glm::vec3 kept = glm::clamp(material.attenuation_color, 1e-30F, 1.0F);
  gpu::Material result{.base_color = {material.base_color, material.alpha},
                       .emission = material.emission,
                       .metallic = material.metallic,
                       .specular_color = material.specular_color,
                       .specular = material.specular,
                       .absorption = -glm::log(kept) / material.attenuation_distance,
                       .transmission = material.transmission,
                       .sheen_color = material.sheen_color,
                       .sheen_roughness = material.sheen_roughness,
                       .roughness = material.roughness,
                       .ior = material.ior,
                       .clearcoat = material.clearcoat,
                       .clearcoat_roughness = material.clearcoat_roughness,
                       .normal_scale = material.normal_scale,
                       .clearcoat_normal_scale = material.clearcoat_normal_scale,
                       .occlusion_strength = material.occlusion_strength,
                       .alpha_cutoff = material.alpha_cutoff,
                       .alpha_mode = static_cast<int>(material.alpha_mode),
                       .double_sided = material.double_sided,
                       .unlit = material.unlit,
                       .solid = is_solid(material),
                       .iridescence = material.iridescence,
                       .iridescence_ior = material.iridescence_ior,
                       .iridescence_thickness = {material.iridescence_thickness_min,
                                                 material.iridescence_thickness_max},
                       .anisotropy_turn = {std::cos(material.anisotropy_rotation),
                                           std::sin(material.anisotropy_rotation)},
                       .anisotropy = material.anisotropy,
                       .dispersion = material.dispersion,
                       .diffuse_transmission_color = material.diffuse_transmission_color,
                       .diffuse_transmission = material.diffuse_transmission};
  std::ranges::fill(result.textures, -1);
  return result;
}

gpu::Texture texture_in(const Atlas& atlas, std::size_t entry, const Texture& texture) {
  const glm::mat2x3 rows = glm::transpose(texture.uv_transform);
  const glm::vec2 size = atlas.finest_size(entry);
  const glm::ivec2 levels = atlas.levels(entry);
  return {
      .u_row = rows[0],
      .uv_set = static_cast<glm::uint>(texture.uv_set),
      .v_row = rows[1],
      .texel_area = size.x * size.y * std::abs(glm::determinant(glm::mat2(texture.uv_transform))),
      .wrap = {static_cast<int>(texture.wrap[0]), static_cast<int>(texture.wrap[1])},
      .first_level = levels.x,
      .last_level = texture.mipmaps ? levels.y : levels.x,
      .magnify_nearest = texture.magnify_nearest,
      .minify_nearest = texture.minify_nearest};
}

void note_features(const Material& material, gl::Defines& features) {
  const bool glossy = material.roughness < gpu::UNTRACED_ROUGHNESS ||
                      material.texture(TextureSlot::metallic_roughness) || material.clearcoat > 0;
  features["HAS_GLOSS"] |= int{glossy};
  features["HAS_ALPHA"] |= int{material.alpha_mode != AlphaMode::opaque};
  features["HAS_TRANSMISSION"] |= int{material.transmission > 0};
  features["HAS_SOLIDS"] |= int{is_solid(material)};
  features["HAS_DISPERSION"] |= int{is_solid(material) && material.dispersion > 0};
  features["HAS_DIFFUSE_TRANSMISSION"] |= int{material.diffuse_transmission > 0};
  features["HAS_IRIDESCENCE"] |= int{material.iridescence > 0};
  features["HAS_ANISOTROPY"] |= int{material.anisotropy > 0};
  features["HAS_CLEARCOAT"] |= int{material.clearcoat > 0};
  features["HAS_SHEEN"] |= int{material.sheen_color != glm::vec3(0)};
  features["HAS_UNLIT"] |= int{material.unlit};
}

}  // namespace

GpuMaterials::GpuMaterials(const SceneData& scene) : features_{{"USED_SLOTS", 0}} {
  note_features({}, features_);  // so that each is defined
  const std::vector<bool> used = used_materials(scene);
  std::vector<gpu::Material> materials;
  std::vector<Atlas::Entry> entries;
  std::map<Atlas::Entry, std::size_t> entry_indices;
  std::vector<std::pair<std::size_t, Texture>> uses;
  for (std::size_t i = 0; i < scene.materials.size(); ++i) {
    materials.push_back(untextured(scene.materials[i]));
    if (!used[i]) continue;
    note_features(scene.materials[i], features_);
    for (int slot = 0; slot < gpu::SLOT_COUNT; ++slot) {
      const std::optional<Texture>& texture = scene.materials[i].textures[slot];
      // Rays measure a solid's thickness themselves.
      if (!texture || slot == gpu::SLOT_THICKNESS) continue;
      const Atlas::Entry entry{
          texture->image,
          (gpu::SRGB_SLOTS >> slot & 1) != 0,
          {texture->wrap[0] == Wrap::repeat, texture->wrap[1] == Wrap::repeat}};
      const auto [place, is_new] = entry_indices.emplace(entry, entries.size());
      if (is_new) entries.push_back(entry);
      features_["USED_SLOTS"] |= 1 << slot;
      materials.back().textures[slot] = static_cast<int>(uses.size());
      uses.emplace_back(place->second, *texture);
    }
  }
  atlas_ = Atlas(scene.images, entries);
  std::vector<gpu::Texture> textures;
  textures.reserve(uses.size());
  for (const auto& [entry, texture] : uses) textures.push_back(texture_in(atlas_, entry, texture));
  materials_ = {GL_RGBA32UI, gpu::MATERIAL_TEXELS * materials.size()};
  materials_.buffer().write(materials);
  textures_ = {GL_RGBA32UI, gpu::TEXTURE_TEXELS * textures.size()};
  textures_.buffer().write(textures);

  const Image<glm::vec3> table = albedo_table(features_["HAS_SHEEN"] != 0);
  albedo_table_ = gl::Texture(GL_RGBA32F, table.size);
  albedo_table_.write({}, table.size, GL_RGB, GL_FLOAT, table.pixels.data());
  albedo_table_.set_filter(GL_LINEAR, GL_LINEAR);
}

bool GpuMaterials::sends_rays_on() const {
  return features_.at("HAS_GLOSS") + features_.at("HAS_ALPHA") + features_.at("HAS_TRANSMISSION") >
         0;
}

bool GpuMaterials::forks_rays() const {
  return has("HAS_TRANSMISSION") ||
         (has("HAS_GLOSS") && (has("HAS_ALPHA") || has("HAS_CLEARCOAT")));
}

void GpuMaterials::define(gl::Defines& defines) const {
  defines.insert(features_.begin(), features_.end());
}

void GpuMaterials::bind() const {
  materials_.bind(gpu::UNIT_MATERIALS);
  textures_.bind(gpu::UNIT_TEXTURES);
  atlas_.bind();
  albedo_table_.bind(gpu::UNIT_ALBEDO_TABLE);
}

}  // namespace rayster
