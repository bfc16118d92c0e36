// The one material model: glTF's metallic-roughness, with its extensions.
// Directions point away from the surface: v to the viewer, l to the light.
#ifndef BRDF_GLSL
#define BRDF_GLSL

#include "material/material.glsl"
#include "material/microfacet.glsl"

// By the root of n.v and by roughness. The specular lobe reflects f0 * r + f90 * g of uniform
// light, and white sheen b.
layout(binding = UNIT_ALBEDO_TABLE) uniform sampler2D albedo_table;

vec2 place_in_table(vec2 size, float n_dot_v, float roughness) {
  return (vec2(sqrt(saturate(n_dot_v)), roughness) * (size - 1.0) + 0.5) / size;
}

vec3 read_albedo_table(float n_dot_v, float roughness) {
  vec2 size = vec2(textureSize(albedo_table, 0));
  return textureLod(albedo_table, place_in_table(size, n_dot_v, roughness), 0.0).rgb;
}

// KHR_materials_anisotropy makes the surface rougher along the grain, and no smoother across it.
Facets base_facets(Appearance appearance, float least_alpha) {
  vec3 n = appearance.normal;
  Facets facets = isotropic_facets(n, appearance.roughness, least_alpha);
  if (HAS_ANISOTROPY == 0) return facets;
  vec3 across = unit_or(cross(n, appearance.grain), facets.frame[1]);
  facets.frame = mat3(cross(across, n), across, n);
  facets.alpha.x = mix(facets.alpha.x, 1.0, appearance.anisotropy * appearance.anisotropy);
  return facets;
}

Facets clearcoat_facets(Appearance appearance, float least_alpha) {
  return isotropic_facets(appearance.clearcoat_normal, appearance.clearcoat_roughness, least_alpha);
}

// As the table's r and g. With anisotropy the table would need four dimensions.
vec2 specular_albedo(Appearance appearance, vec3 v) {
  vec2 split = read_albedo_table(dot(appearance.normal, v), appearance.roughness).rg;
  if (HAS_ANISOTROPY == 0) return split;
  int points = appearance.anisotropy > 0.0 ? 55 : 0;
  vec2 integrated = integrated_albedo(base_facets(appearance, POINT_LIGHT_ALPHA), v, points);
  return points > 0 ? integrated : split;
}

// Estevez and Kulla's (2017) distribution with Neubelt and Pettineo's (2013) visibility, times n.l.
// render/gpu_scene/albedo_table.cpp integrates the same.
float sheen_lobe(vec3 n, vec3 v, vec3 l, vec3 h, float roughness) {
  float sharpness = 1.0 / max(roughness * roughness, 0.01);
  float sine2 = max(1.0 - dot(n, h) * dot(n, h), 1e-9);
  float ndf = (2.0 + sharpness) * pow(sine2, 0.5 * sharpness) / (2.0 * PI);
  float n_dot_l = saturate(dot(n, l));
  return ndf * n_dot_l / (4.0 * (n_dot_l + dot(n, v) * (1.0 - n_dot_l)));
}

// How a surface shares out uniform light, for one view direction. Together they are at most 1.
struct Lobes {
  float clearcoat;
  vec3 sheen;
  vec3 specular;
  vec3 diffuse;
  vec3 diffuse_transmission;
  vec3 transmission;

  // Factors of the above, which `reflected` needs.
  float sheen_scale;
  float below_sheen;
  float below_specular;
  float unmasked;   // the fraction of light that leaves the facets after one reflection
  vec3 metal_gain;  // makes up for the rest
};

Lobes lobes_of(Appearance appearance, vec3 v) {
  Lobes lobes;
  float lit = appearance.unlit ? 0.0 : 1.0;
  lobes.clearcoat =
      lit * appearance.clearcoat * schlick(vec3(0.04), 1.0, dot(appearance.clearcoat_normal, v)).x;
  float below_coat = lit - lobes.clearcoat;

  float n_dot_v = dot(appearance.normal, v);
  // At grazing angles the sheen lobe would reflect more than it receives.
  float sheen = HAS_SHEEN != 0 ? read_albedo_table(n_dot_v, appearance.sheen_roughness).b : 0.0;
  lobes.sheen_scale = below_coat / max(sheen, 1.0);
  lobes.sheen = lobes.sheen_scale * sheen * appearance.sheen_color;
  lobes.below_sheen = max(below_coat - largest(lobes.sheen), 0.0);

  vec2 split = specular_albedo(appearance, v);
  lobes.unmasked = split.x + split.y;
  vec3 film = appearance.film_reflectance * lobes.unmasked;
  vec3 dielectric = mix(appearance.dielectric_f0 * split.x + appearance.dielectric_f90 * split.y,
                        film, appearance.iridescence);
  // Multiple scattering: what one facet hides from another is tinted once more, and leaves in the
  // same lobe (Turquin 2019). A non-metal passes it to the layer below.
  lobes.metal_gain = 1.0 + metal_fresnel(appearance, 1.0) * (1.0 / lobes.unmasked - 1.0);
  vec3 metal = mix(appearance.base_color * split.x + split.y, film, appearance.iridescence);
  lobes.specular =
      lobes.below_sheen * mix(dielectric, metal * lobes.metal_gain, appearance.metallic);
  lobes.below_specular = max(1.0 - largest(dielectric), 0.0);

  float body = lobes.below_sheen * lobes.below_specular * (1.0 - appearance.metallic);
  float matte = body * (1.0 - appearance.transmission);
  lobes.diffuse = matte * (1.0 - appearance.diffuse_transmission) * appearance.base_color;
  lobes.diffuse_transmission =
      matte * appearance.diffuse_transmission * appearance.diffuse_transmission_color;
  lobes.transmission = body * appearance.transmission * appearance.base_color;
  return lobes;
}

// The BRDF times n.l.
vec3 reflected(Appearance appearance, Lobes lobes, vec3 v, vec3 l, float least_alpha) {
  vec3 n = appearance.normal;
  vec3 h = unit_or(v + l, n);
  vec3 dielectric = dielectric_fresnel(appearance, dot(v, h));
  vec3 fresnel =
      mix(dielectric, metal_fresnel(appearance, dot(v, h)) * lobes.metal_gain, appearance.metallic);
  // glTF's 1 - F alone would create light at grazing angles; the lobe's fraction caps it.
  float entering = min((1.0 - largest(dielectric)) / max(lobes.below_specular, 1e-6), 1.0);

  vec3 sum = lobes.diffuse * entering * saturate(dot(n, l)) / PI;
  sum += lobes.below_sheen * fresnel * ggx_lobe(base_facets(appearance, least_alpha), v, l, h);
  if (HAS_SHEEN != 0) {
    sum += lobes.sheen_scale * appearance.sheen_color *
           sheen_lobe(n, v, l, h, appearance.sheen_roughness);
  }
  if (HAS_CLEARCOAT != 0) {
    vec3 split =
        read_albedo_table(dot(appearance.clearcoat_normal, v), appearance.clearcoat_roughness);
    sum += lobes.clearcoat / (split.r + split.g) *
           ggx_lobe(clearcoat_facets(appearance, least_alpha), v, l, h);
  }
  return sum;
}

// The same for light that is diffused through the surface from behind.
vec3 diffused_through(Appearance appearance, Lobes lobes, vec3 l) {
  return lobes.diffuse_transmission * saturate(-dot(appearance.normal, l)) / PI;
}

#endif
