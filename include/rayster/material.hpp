// glTF's metallic-roughness material with its extensions. Colours are linear Rec. 709.
//
//   rayster::Material brass{.base_color = {0.9, 0.7, 0.3}, .metallic = 1, .roughness = 0.2F};
//   brass.texture(rayster::TextureSlot::base_color) = rayster::Texture{.image = 0};
//
// These are plain values. docs/scene-format.md has each member's range.
#ifndef RAYSTER_MATERIAL_HPP
#define RAYSTER_MATERIAL_HPP

#include <array>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>

#include <glm/mat3x2.hpp>

#include <glm/glm.hpp>

namespace rayster {

enum class Wrap { repeat, clamp, mirror };

/// An image and how it is sampled. UV (0, 0) is the image's top left corner, as in glTF.
struct Texture {
  std::uint32_t image = 0;  ///< index into the images that come with the material
  std::array<Wrap, 2> wrap{Wrap::repeat, Wrap::repeat};
  bool magnify_nearest = false;
  bool minify_nearest = false;
  bool mipmaps = true;
  int uv_set = 0;               ///< 0 or 1
  glm::mat3x2 uv_transform{1};  ///< applied to (u, v, 1)
};

/// What a texture multiplies, and with which channels. Colours are sRGB-encoded; the rest is not.
enum class TextureSlot {
  base_color,                  ///< rgb; alpha in a
  metallic_roughness,          ///< roughness in g, metallic in b
  normal,                      ///< tangent space, +y up the image
  occlusion,                   ///< r
  emission,                    ///< rgb
  specular,                    ///< a
  specular_color,              ///< rgb
  transmission,                ///< r
  thickness,                   ///< g
  clearcoat,                   ///< r
  clearcoat_roughness,         ///< g
  clearcoat_normal,            ///< as normal
  sheen_color,                 ///< rgb
  sheen_roughness,             ///< a
  iridescence,                 ///< r
  iridescence_thickness,       ///< g, from the least thickness to the greatest
  anisotropy,                  ///< the direction in tangent space in rg; strength in b
  diffuse_transmission,        ///< a
  diffuse_transmission_color,  ///< rgb
};
inline constexpr std::size_t texture_slot_count = 19;

enum class AlphaMode { opaque, mask, blend };

struct Material {
  std::string name;
  glm::vec3 base_color{1};
  float alpha = 1;
  AlphaMode alpha_mode = AlphaMode::opaque;
  float alpha_cutoff = 0.5F;
  bool double_sided = false;  ///< matters only when culling
  bool unlit = false;

  float metallic = 0;
  float roughness = 1;
  float ior = 1.5F;
  float specular = 1;
  glm::vec3 specular_color{1};
  glm::vec3 emission{0};  ///< radiance, from both sides

  float transmission = 0;
  /// In object space. 0 is a thin wall that does not bend light; anything more is a solid.
  float thickness = 0;
  /// White light becomes `attenuation_color` after this distance inside the solid, in world units.
  float attenuation_distance = std::numeric_limits<float>::infinity();
  glm::vec3 attenuation_color{1};

  float clearcoat = 0;
  float clearcoat_roughness = 0;
  glm::vec3 sheen_color{0};
  float sheen_roughness = 0;

  float normal_scale = 1;
  float clearcoat_normal_scale = 1;
  float occlusion_strength = 1;
  std::array<std::optional<Texture>, texture_slot_count> textures;

  /// How much of the surface has a thin film on it, as a soap bubble has.
  float iridescence = 0;
  float iridescence_ior = 1.3F;
  /// In nanometres. Without a texture the film has the greatest thickness.
  float iridescence_thickness_min = 100;
  float iridescence_thickness_max = 400;

  float anisotropy = 0;           ///< stretches highlights along the tangent
  float anisotropy_rotation = 0;  ///< radians from the tangent toward the bitangent

  float dispersion = 0;  ///< 20 over the solid's Abbe number

  /// The part of the diffuse light that leaves on the far side, as through a leaf.
  float diffuse_transmission = 0;
  glm::vec3 diffuse_transmission_color{1};

  std::optional<Texture>& texture(TextureSlot slot) {
    return textures[static_cast<std::size_t>(slot)];
  }
  const std::optional<Texture>& texture(TextureSlot slot) const {
    return textures[static_cast<std::size_t>(slot)];
  }
};

/// For surfaces that name no material: light grey plastic.
inline Material default_material() {
  return {.name = "default", .base_color = glm::vec3(0.7F), .roughness = 0.5F};
}

}  // namespace rayster

#endif  // RAYSTER_MATERIAL_HPP
