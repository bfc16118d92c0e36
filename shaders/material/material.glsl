// A material's values at one point of a surface, textures applied.
#ifndef MATERIAL_GLSL
#define MATERIAL_GLSL

#include "material/texture.glsl"

layout(binding = UNIT_MATERIALS) uniform usamplerBuffer material_texels;

// The compiler drops the fetches of whatever a caller does not read.
Material load_material(uint index) {
#define BITS(texel) texelFetch(material_texels, int(index) * MATERIAL_TEXELS + texel)
#define FLOATS(texel) uintBitsToFloat(BITS(texel))
  vec4 emission = FLOATS(1), specular = FLOATS(2), volume = FLOATS(3), sheen = FLOATS(4);
  vec4 finish = FLOATS(5), scales = FLOATS(6);
  uvec4 modes = BITS(7);
  vec4 film = FLOATS(8), grain = FLOATS(9), leaf = FLOATS(10);
  ivec4 a = ivec4(BITS(11)), b = ivec4(BITS(12)), c = ivec4(BITS(13)), d = ivec4(BITS(14));
  ivec4 e = ivec4(BITS(15));
  return Material(FLOATS(0), emission.xyz, emission.w, specular.xyz, specular.w, volume.xyz,
                  volume.w, sheen.xyz, sheen.w, finish.x, finish.y, finish.z, finish.w, scales.x,
                  scales.y, scales.z, scales.w, int(modes.x), modes.y, modes.z, modes.w, film.x,
                  film.y, film.zw, grain.xy, grain.z, grain.w, leaf.xyz, leaf.w,
                  int[](a.x, a.y, a.z, a.w, b.x, b.y, b.z, b.w, c.x, c.y, c.z, c.w, d.x, d.y, d.z,
                        d.w, e.x, e.y, e.z),
                  e.w);
#undef FLOATS
#undef BITS
}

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
  float ior;
  float transmission;
  bool solid;
  vec3 absorption;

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

// The compiler drops whatever a caller does not read.
Appearance appearance_at(Surface surface, vec3 to_viewer) {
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

  float root_f0 = (material.ior - 1.0) / (material.ior + 1.0);
  vec3 tint = material.specular_color * READ_SLOT(SLOT_SPECULAR_COLOR).rgb;
  appearance.dielectric_f90 = material.specular * READ_SLOT(SLOT_SPECULAR).a;
  appearance.dielectric_f0 = min(root_f0 * root_f0 * tint, 1.0) * appearance.dielectric_f90;
  appearance.ior = material.ior;
  appearance.transmission =
      HAS_TRANSMISSION != 0 ? material.transmission * READ_SLOT(SLOT_TRANSMISSION).r : 0.0;
  appearance.solid = HAS_TRANSMISSION != 0 && material.solid != 0u;
  appearance.absorption = material.absorption;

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

// The fraction of light that survives the way to a hit, which ran through a solid if it ends on
// one's inner side.
vec3 volume_transmittance(Surface surface, Appearance appearance, float travelled) {
  return appearance.solid && !surface.front ? exp(-appearance.absorption * max(travelled, 0.0))
                                            : vec3(1.0);
}

#endif
