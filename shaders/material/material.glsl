// A material's values at one point of a surface, textures applied.
#ifndef MATERIAL_GLSL
#define MATERIAL_GLSL

#include "material/fresnel.glsl"
#include "material/media.glsl"
#include "material/texture.glsl"

struct Appearance {
  vec3 base_color;
  float coverage;  // alpha, as the material's mode reads it
  float metallic;
  float roughness;
  vec3 normal;
  float occlusion;
  vec3 emission;
  bool unlit;

  vec3 dielectric_f0;  // the reflectance of the non-metal part, head-on and at a grazing angle
  float dielectric_f90;
  float iridescence;
  vec3 film_reflectance;  // toward the viewer; every facet is given it
  float anisotropy;
  vec3 grain;  // the tangent along which the surface is rougher

  float transmission;
  bool solid;
  float eta;        // the index of refraction beyond the surface over that before it
  vec2 dispersion;  // the fractions by which those two indices are greater for blue
  float diffuse_transmission;
  vec3 diffuse_transmission_color;

  float clearcoat;
  float clearcoat_roughness;
  vec3 clearcoat_normal;
  vec3 sheen_color;
  float sheen_roughness;
};

#define READ_SLOT(slot) read_texture(material.textures[slot], slot, surface)

// Smooth and mapped normals can face away from the viewer, which would shade black.
vec3 facing(vec3 normal, vec3 to_viewer) {
  return normalize(normal + max(0.01 - dot(normal, to_viewer), 0.0) * to_viewer);
}

void set_fresnel(Material material, Surface surface, uvec4 media, vec3 to_viewer,
                 inout Appearance appearance) {
  appearance.solid = is_solid(surface);
  vec2 before = index_of(media), beyond = index_of(media_beyond(surface, media));
  appearance.eta = appearance.solid ? beyond.x / before.x : 1.0;
  appearance.dispersion =
      appearance.solid ? vec2(beyond.y / beyond.x, before.y / before.x) : vec2(0.0);

  float index = appearance.solid ? appearance.eta : material.ior;
  float root_f0 = (index - 1.0) / (index + 1.0);
  vec3 tint = material.specular_color * READ_SLOT(SLOT_SPECULAR_COLOR).rgb;
  appearance.dielectric_f90 = material.specular * READ_SLOT(SLOT_SPECULAR).a;
  appearance.dielectric_f0 = min(root_f0 * root_f0 * tint, 1.0) * appearance.dielectric_f90;
  // Between equal indices there is no surface, though Schlick's formula would have one.
  if (appearance.solid) appearance.dielectric_f90 *= saturate(50.0 * abs(root_f0));

  appearance.iridescence = 0.0;
  appearance.film_reflectance = vec3(0.0);
  if (HAS_IRIDESCENCE == 0) return;
  float thickness = mix(material.iridescence_thickness.x, material.iridescence_thickness.y,
                        READ_SLOT(SLOT_IRIDESCENCE_THICKNESS).g);
  if (thickness > 0.0)
    appearance.iridescence = material.iridescence * READ_SLOT(SLOT_IRIDESCENCE).r;
  appearance.film_reflectance = thin_film_reflectance(
      mix(appearance.dielectric_f0, appearance.base_color, appearance.metallic),
      max(material.iridescence_ior, 1.0), thickness, dot(appearance.normal, to_viewer));
}

void set_anisotropy(Material material, Surface surface, inout Appearance appearance) {
  appearance.anisotropy = 0.0;
  appearance.grain = vec3(0.0);
  if (HAS_ANISOTROPY == 0) return;
  int map = material.textures[SLOT_ANISOTROPY];
  vec3 texel = READ_SLOT(SLOT_ANISOTROPY).rgb;
  vec2 direction = map < 0 ? vec2(1.0, 0.0) : 2.0 * texel.xy - 1.0;
  vec2 turn = material.anisotropy_turn;
  direction = mat2(turn.x, turn.y, -turn.y, turn.x) * direction;
  appearance.anisotropy = material.anisotropy * texel.b;
  appearance.grain = tangent_frame(map, SLOT_ANISOTROPY, surface) * vec3(direction, 0.0);
}

// `media` are those on the viewer's side. The compiler drops whatever a caller does not read.
Appearance appearance_at(Surface surface, vec3 to_viewer, uvec4 media) {
  Material material = load_material(surface.material);
  Appearance appearance;
  vec4 color = material.base_color * surface.color * READ_SLOT(SLOT_BASE_COLOR);
  appearance.base_color = color.rgb;
  appearance.coverage = HAS_ALPHA == 0 || material.alpha_mode == ALPHA_OPAQUE ? 1.0
                        : material.alpha_mode == ALPHA_MASK ? step(material.alpha_cutoff, color.a)
                                                            : saturate(color.a);
  vec4 finish = READ_SLOT(SLOT_METALLIC_ROUGHNESS);
  appearance.metallic = material.metallic * finish.b;
  appearance.roughness = material.roughness * finish.g;
  appearance.normal = facing(
      read_normal_map(material.textures[SLOT_NORMAL], SLOT_NORMAL, material.normal_scale, surface),
      to_viewer);
  appearance.occlusion = 1.0 + material.occlusion_strength * (READ_SLOT(SLOT_OCCLUSION).r - 1.0);
  appearance.unlit = HAS_UNLIT != 0 && material.unlit != 0u;
  appearance.emission =
      appearance.unlit ? color.rgb : material.emission * READ_SLOT(SLOT_EMISSION).rgb;

  set_fresnel(material, surface, media, to_viewer, appearance);
  set_anisotropy(material, surface, appearance);
  appearance.transmission =
      HAS_TRANSMISSION != 0 ? material.transmission * READ_SLOT(SLOT_TRANSMISSION).r : 0.0;
  appearance.diffuse_transmission =
      HAS_DIFFUSE_TRANSMISSION != 0
          ? material.diffuse_transmission * READ_SLOT(SLOT_DIFFUSE_TRANSMISSION).a
          : 0.0;
  appearance.diffuse_transmission_color =
      material.diffuse_transmission_color * READ_SLOT(SLOT_DIFFUSE_TRANSMISSION_COLOR).rgb;

  appearance.clearcoat =
      HAS_CLEARCOAT != 0 ? material.clearcoat * READ_SLOT(SLOT_CLEARCOAT).r : 0.0;
  appearance.clearcoat_roughness =
      material.clearcoat_roughness * READ_SLOT(SLOT_CLEARCOAT_ROUGHNESS).g;
  appearance.clearcoat_normal =
      facing(read_normal_map(material.textures[SLOT_CLEARCOAT_NORMAL], SLOT_CLEARCOAT_NORMAL,
                             material.clearcoat_normal_scale, surface),
             to_viewer);
  appearance.sheen_color =
      HAS_SHEEN != 0 ? material.sheen_color * READ_SLOT(SLOT_SHEEN_COLOR).rgb : vec3(0.0);
  appearance.sheen_roughness = material.sheen_roughness * READ_SLOT(SLOT_SHEEN_ROUGHNESS).a;
  return appearance;
}

#undef READ_SLOT

Appearance appearance_at(Surface surface, vec3 to_viewer) {
  return appearance_at(surface, to_viewer, media_before(surface, NO_MEDIA));
}

bool disperses(Appearance appearance) {
  return HAS_DISPERSION != 0 && appearance.dispersion.x != appearance.dispersion.y;
}

// `hue` is -1 for red, 0 for green and 1 for blue.
float dispersed_eta(Appearance appearance, float hue) {
  vec2 factors = max(1.0 + hue * appearance.dispersion, 0.1);
  return appearance.eta * factors.x / factors.y;
}

// What one facet reflects of the non-metal part, and of the metal part.
vec3 dielectric_fresnel(Appearance appearance, float cosine) {
  return mix(schlick(appearance.dielectric_f0, appearance.dielectric_f90, cosine),
             appearance.film_reflectance, appearance.iridescence);
}

vec3 metal_fresnel(Appearance appearance, float cosine) {
  return mix(schlick(appearance.base_color, 1.0, cosine), appearance.film_reflectance,
             appearance.iridescence);
}

// The same for glass, from either side. Schlick's formula wants the angle in the thinner medium.
vec3 glass_fresnel(Appearance appearance, float eta, float cosine) {
  float cosine2 = eta < 1.0 ? 1.0 - (1.0 - cosine * cosine) / (eta * eta) : cosine * cosine;
  return cosine2 < 0.0 ? vec3(1.0) : dielectric_fresnel(appearance, sqrt(cosine2));
}

#endif
