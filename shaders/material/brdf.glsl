// The one material model: glTF's metallic-roughness, with its clearcoat, sheen and transmission.
// Directions point away from the surface: v to the viewer, l to the light.
#ifndef BRDF_GLSL
#define BRDF_GLSL

#include "material/material.glsl"

// By the root of n.v and by roughness. The specular lobe reflects f0 * r + f90 * g of uniform
// light, and white sheen b.
layout(binding = UNIT_ALBEDO_TABLE) uniform sampler2D albedo_table;

vec3 read_albedo_table(float n_dot_v, float roughness) {
  vec2 size = vec2(textureSize(albedo_table, 0));
  vec2 place = (vec2(sqrt(saturate(n_dot_v)), roughness) * (size - 1.0) + 0.5) / size;
  return textureLod(albedo_table, place, 0.0).rgb;
}

vec3 schlick(vec3 f0, float f90, float cosine) {
  float x = 1.0 - saturate(cosine);
  return mix(f0, vec3(f90), x * x * x * x * x);
}

// The microfacet distribution of Trowbridge and Reitz (1975). The cross product keeps the digits
// that 1 - (n.h)^2 would lose on a smooth surface.
float ggx_ndf(vec3 n, vec3 h, float alpha) {
  vec3 across = cross(n, h);
  float along = alpha * dot(n, h);
  float root = alpha / (dot(across, across) + along * along);
  return root * root / PI;
}

// Smith's height-correlated masking over 4 (n.v) (n.l) (Heitz 2014).
float ggx_visibility(float n_dot_v, float n_dot_l, float alpha) {
  float a2 = alpha * alpha;
  return 0.5 / (n_dot_l * sqrt(mix(n_dot_v * n_dot_v, 1.0, a2)) +
                n_dot_v * sqrt(mix(n_dot_l * n_dot_l, 1.0, a2)));
}

// A perfect mirror would never show a point light, so to one, no surface is smoother than this.
const float POINT_LIGHT_ALPHA = 0.002;

float alpha_of(float roughness, float least_alpha) {
  return max(roughness * roughness, least_alpha);
}

// The specular lobe without Fresnel, times n.l.
float ggx_lobe(vec3 n, vec3 v, vec3 l, vec3 h, float alpha) {
  float n_dot_l = saturate(dot(n, l));
  return ggx_ndf(n, h, alpha) * ggx_visibility(dot(n, v), n_dot_l, alpha) * n_dot_l;
}

// Estevez and Kulla's (2017) distribution with Neubelt and Pettineo's (2013) visibility, times n.l.
// render/upload/albedo_table.cpp integrates the same.
float sheen_lobe(vec3 n, vec3 v, vec3 l, vec3 h, float roughness) {
  float sharpness = 1.0 / max(roughness * roughness, 0.01);
  float sine2 = max(1.0 - dot(n, h) * dot(n, h), 1e-9);
  float ndf = (2.0 + sharpness) * pow(sine2, 0.5 * sharpness) / (2.0 * PI);
  float n_dot_l = saturate(dot(n, l));
  return ndf * n_dot_l / (4.0 * (n_dot_l + dot(n, v) * (1.0 - n_dot_l)));
}

// An orthonormal frame whose third column is n (Duff et al. 2017).
mat3 frame_about(vec3 n) {
  float side = n.z < 0.0 ? -1.0 : 1.0;
  float a = -1.0 / (side + n.z);
  float b = n.x * n.y * a;
  return mat3(vec3(1.0 + side * n.x * n.x * a, side * b, -side * n.x),
              vec3(b, side + n.y * n.y * a, -n.y), n);
}

// A microfacet normal, drawn as often as v sees it (Dupuy and Benyoub 2023).
vec3 sample_visible_normal(vec3 n, vec3 v, float alpha, vec2 random) {
  mat3 frame = frame_about(n);
  vec3 stretched = normalize((v * frame) * vec3(alpha, alpha, 1.0));
  float z = (1.0 - random.y) * (1.0 + stretched.z) - stretched.z;
  float angle = 2.0 * PI * random.x;
  vec3 halfway = stretched + vec3(sqrt(saturate(1.0 - z * z)) * vec2(cos(angle), sin(angle)), z);
  return frame * unit_or(halfway * vec3(alpha, alpha, 1.0), vec3(0.0, 0.0, 1.0));
}

// How often `sample_visible_normal` gives h, for each unit of solid angle.
float vndf_pdf(vec3 n, vec3 v, vec3 h, float alpha) {
  float n_dot_v = dot(n, v);
  float seen_area = 0.5 * (n_dot_v + sqrt(mix(n_dot_v * n_dot_v, 1.0, alpha * alpha)));
  return dot(n, h) > 0.0 ? ggx_ndf(n, h, alpha) * saturate(dot(v, h)) / seen_area : 0.0;
}

// How a surface shares out uniform light, for one view direction. Together they are at most 1.
struct Lobes {
  float clearcoat;
  vec3 sheen;
  vec3 specular;
  vec3 diffuse;
  vec3 transmission;

  // Factors of the above, which `reflected` needs.
  float sheen_scale;
  float below_sheen;
  float below_specular;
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

  vec2 split = read_albedo_table(n_dot_v, appearance.roughness).rg;
  vec3 dielectric = appearance.dielectric_f0 * split.x + appearance.dielectric_f90 * split.y;
  vec3 metal = appearance.base_color * split.x + split.y;
  lobes.specular = lobes.below_sheen * mix(dielectric, metal, appearance.metallic);
  lobes.below_specular = 1.0 - largest(dielectric);

  vec3 body = lobes.below_sheen * lobes.below_specular * (1.0 - appearance.metallic) *
              appearance.base_color;
  lobes.diffuse = body * (1.0 - appearance.transmission);
  lobes.transmission = body * appearance.transmission;
  return lobes;
}

// The BRDF times n.l.
vec3 reflected(Appearance appearance, Lobes lobes, vec3 v, vec3 l, float least_alpha) {
  vec3 n = appearance.normal;
  vec3 h = unit_or(v + l, n);
  vec3 dielectric = schlick(appearance.dielectric_f0, appearance.dielectric_f90, dot(v, h));
  vec3 fresnel =
      mix(dielectric, schlick(appearance.base_color, 1.0, dot(v, h)), appearance.metallic);
  // glTF's 1 - F alone would create light at grazing angles; the lobe's fraction caps it.
  float entering = min((1.0 - largest(dielectric)) / max(lobes.below_specular, 1e-6), 1.0);

  vec3 sum = lobes.diffuse * entering * saturate(dot(n, l)) / PI;
  sum += lobes.below_sheen * fresnel *
         ggx_lobe(n, v, l, h, alpha_of(appearance.roughness, least_alpha));
  if (HAS_SHEEN != 0) {
    sum += lobes.sheen_scale * appearance.sheen_color *
           sheen_lobe(n, v, l, h, appearance.sheen_roughness);
  }
  if (HAS_CLEARCOAT != 0) {
    sum += lobes.clearcoat * ggx_lobe(appearance.clearcoat_normal, v, l, h,
                                      alpha_of(appearance.clearcoat_roughness, least_alpha));
  }
  return sum;
}

// The same, for a point, spot or directional light.
vec3 reflected(Appearance appearance, Lobes lobes, vec3 v, vec3 l) {
  return reflected(appearance, lobes, v, l, POINT_LIGHT_ALPHA);
}

#endif
